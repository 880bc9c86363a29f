/** Repeatable choices from a linear congruential generator, so every run sees the same data. */
export function seededRandom(seed) {
  let state = seed;
  const fraction = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(fraction() * (most - least + 1));
  return {
    between,
    chance: (probability) => fraction() < probability,
    pick: (choices) => choices[between(0, choices.length - 1)],
    several: (least, most, make) => Array.from({ length: between(least, most) }, make),
  };
}
