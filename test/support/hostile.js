import fc from 'fast-check';

export const PROPERTY_RUNS = { seed: 20_120_722, numRuns: 400 };

const PIECES = [
  ...[
    '<',
    '>',
    '&',
    '"',
    "'",
    '`',
    '=',
    '/',
    '\\',
    ' ',
    '\n',
    '\r',
    '\t',
    '\0',
    '\f',
    '-',
    '!',
    ';',
  ],
  ...['</script>', '</ScRiPt ', '<script>', '</style>', '</title>', '</textarea>', '</noscript>'],
  ...['<!--', '-->', '--!>', ']]>', '<![CDATA[', '&amp;', '&#x3c;', '$&', '</svg>', '</select>'],
  ...['<img src=x onerror=hit()>', '" onclick="hit()', '<input>', 'javascript:hit()'],
  ...[
    '\ud800',
    '\udc00',
    '😀',
    '日',
    'é',
    '\ufeff',
    '\u2028',
    '\uffff',
    'a',
    'plain words '.repeat(6),
  ],
];

export const hostileText = fc.oneof(
  { weight: 4, arbitrary: fc.array(fc.constantFrom(...PIECES)).map((parts) => parts.join('')) },
  { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
);
