// Pairs of property names, either way round, that can set the same thing. A test asks Chromium.
const OVERLAP = /* @__PURE__ */ new RegExp(
  `^(?:${[
    // A shorthand and its longhands, named after it or sharing a first word with it.
    'all |(\\S+) \\1(?:-|$)|(border|corner|grid|mask)-\\S+ \\2-',
    // Logical sides and sizes stand for physical ones.
    '([a-z]+)-(?:[a-z]+-)?(?:inline|block|start|end|before|after|logical)\\S* \\3-',
    'inset\\S* (?:inset|top|right|bottom|left)|(?:inline-size|block-size|logical-\\S+) (?:width|height|inline-size|block-size)',
    // Shorthands and aliases whose names give no hint.
    'font line-height|place-\\S+ (?:align|justify)-|columns column-|\\S*gap \\S*gap|\\S*rule\\S* (?:row-|column-)?rule',
    'white-space text-wrap|word-wrap overflow-wrap|(?:page|column)-break\\S* (?:page-)?break-',
    'flex-flow flex-(?:direction|wrap)|contain-intrinsic-\\S+ contain-intrinsic-',
    'vertical-align \\S*baseline|font-stretch font-width|color-adjust print-color',
  ].join('|')})`,
);

/** Whether the order of two properties can matter. In doubt, it can. */
export function mayOverlap(first: string, second: string): boolean {
  if (first.startsWith('--') || second.startsWith('--')) return first === second;
  // No real name is longer, and the cut bounds the time.
  const [a, b] = [first, second].map((name) => name.slice(0, 60).replace(/^-[a-z]+-/, ''));
  return OVERLAP.test(`${a} ${b}`) || OVERLAP.test(`${b} ${a}`);
}
