/** How many edits make one word of the other. Swapping two neighbours is one. */
export function editDistance(from: string, to: string): number {
  let earlier: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const isSwap =
        row * column > 0 && from[row] === to[column - 1] && from[row - 1] === to[column];
      current.push(
        Math.min(
          (current[column] as number) + 1,
          (previous[column + 1] as number) + 1,
          (previous[column] as number) + (from[row] === to[column] ? 0 : 1),
          isSwap ? (earlier[column - 1] as number) + 1 : Number.POSITIVE_INFINITY,
        ),
      );
    }
    [earlier, previous] = [previous, current];
  }
  return previous[to.length] as number;
}

function byDistance(wrong: string, known: Iterable<string>): { name: string; isNear: boolean }[] {
  const wanted = wrong.slice(0, 80).toLowerCase();
  return [...known]
    .map((name) => ({ name, distance: editDistance(wanted, name.toLowerCase()) }))
    .sort((left, right) => left.distance - right.distance)
    .map(({ name, distance }) => ({ name, isNear: distance <= 2 + wanted.length / 8 }));
}

/** The known names that a wrong one may be a slip for, nearest first. */
export function nearNames(wrong: string, known: Iterable<string>): string[] {
  return byDistance(wrong, known).flatMap(({ name, isNear }) => (isNear ? name : []));
}

/** A sentence that offers the known names nearest to a wrong one. */
export function suggestNames(wrong: string, known: Iterable<string>): string {
  const ranked = byDistance(wrong, known);
  const near = ranked.filter(({ isNear }) => isNear);
  const list = (near.length ? near : ranked)
    .slice(0, 8)
    .map(({ name }) => `"${name}"`)
    .join(', ');
  return near.length
    ? `Did you mean ${list}?`
    : list
      ? `Known names include ${list}.`
      : 'There are none.';
}
