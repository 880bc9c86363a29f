/** Whether `slips` edits or fewer make one word of the other. Swapping two neighbours is one. */
function isWithin(slips: number, one: string, other: string): boolean {
  if (one === other) return true;
  if (!slips || Math.abs(one.length - other.length) > slips) return false;
  let same = 0;
  while (one[same] === other[same]) same++;
  const restFits = (fromOne: number, fromOther: number): boolean =>
    isWithin(slips - 1, one.slice(same + fromOne), other.slice(same + fromOther));
  const isSwap = one[same] === other[same + 1] && one[same + 1] === other[same];
  return restFits(1, 1) || restFits(1, 0) || restFits(0, 1) || (isSwap && restFits(2, 2));
}

/** The word that `written` is a slip for. A short word has room for one slip, a longer for two. */
export function intendedWord(written: string, words: readonly string[]): string | undefined {
  const word = written.toLowerCase();
  const nearest = (slips: number): string | undefined =>
    words.find((each) => isWithin(slips, word, each.toLowerCase()));
  return nearest(0) ?? nearest(1) ?? (word.length > 6 ? nearest(2) : undefined);
}
