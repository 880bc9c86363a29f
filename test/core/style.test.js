import { attr, render } from 'caribou';
import { p } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { tree } from '../support/html.js';

const styled = (style, ...changes) =>
  render(() => p({ style }, () => void (changes.length && attr(...changes))));
const styleOf = (...args) => tree(styled(...args))[0].attrs.style;

test.each([
  'url(/img?size[]=2)',
  'URL(/a/*/{b};c)',
  'u\\72 l(a;b)',
  'url(a\\);b)',
  'red /* ; */',
  '"a\\\r\n;b"',
  '"\\41\n;"',
  'a\\;b',
  'if(media(print): red; else: blue)',
  'red !important',
])('the value %j is kept', (color) => {
  expect(styleOf({ color })).toBe(`color:${color.replace('\r', '')}`);
});

test.each([
  ['an escaped url', '\\75rl(a");top:0;")'],
  ['a url after <!--', '<!--url(a");top:0;")'],
  ['a url after a range', 'u+1url(a");top:0;")'],
  ['a function that ends in url', 'xurl(/*)'],
  ['a form feed, which XML replaces', 'url(\f"a);top:0;")'],
  ['a nested rule', 'a{}top:0'],
  ['a megabyte of open strings', '"\\'.repeat(500_000)],
])('%s is left out', (_, color) => {
  expect(styleOf({ color, left: 0 })).toBe('left:0');
});

test.each([
  [{ marginTop: '1px', margin: 0 }, { marginTop: '5px' }, 'margin:0;margin-top:5px'],
  ['top:0;inset:1px', { top: '2px' }, 'inset:1px;top:2px'],
  ['height:1vh;height:1dvh', { top: 0 }, 'height:1vh;height:1dvh;top:0'],
  ['height:0;top:0', 'height:1vh;height:1dvh', 'height:1vh;top:0;height:1dvh'],
  ['COLOR:red;/**/c\\6flor:tan', { color: 'blue' }, 'color:blue'],
  ['--a:1;--A:2', { '--a': 3 }, '--a:3;--A:2'],
  ['color:red!important', { color: 'blue' }, 'color:blue'],
  [
    'margin:0 ! IMPORTANT',
    { marginTop: 0, top: 0 },
    'margin:0 ! IMPORTANT;margin-top:0!important;top:0',
  ],
  [
    'margin-left:0!important',
    'margin:0;margin-top:1px',
    'margin-left:0!important;margin:0!important;margin-top:1px!important',
  ],
  ['top:0', ['color:red', { color: 'tan' }], 'top:0;color:tan'],
  ['font-size:0!important', { fontWeight: 100 }, 'font-size:0!important;font-weight:100'],
  ['content:"a;\\', { top: 0 }, 'content:"a;";top:0'],
  ['left:0/* a', { top: 0 }, 'left:0/* a*/;top:0'],
  ['--a:[(url(b', { top: 0 }, '--a:[(url(b))];top:0'],
  ['content:"a\n', { top: 0 }, 'content:"a\n;top:0'],
  [{ color: '"\\\n;color:red;position:fixed;"' }, { color: 'tan' }, 'color:tan'],
])('%j plus %j', (style, added, expected) => {
  expect(styleOf(style, '+style', added)).toBe(expected);
});

const PIECES = [
  ...'"\'\\;:()[]{}/*! \n\r\f\0#@-1aé',
  ...[
    'url(',
    'URL( ',
    '\\75 rl(',
    'u+',
    '<!--',
    '/*',
    '*/',
    '\\\n',
    '\\41',
    '\r\n',
    'f(',
    '!important',
  ],
  ...[';position:fixed;', 'position:fixed', '";"', 'url(;)', '(;)', 'red'],
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }).map((parts) => parts.join(''));
const { valid } = fc.letrec((tie) => ({
  valid: fc
    .array(
      fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('1px', '#fa0', 'a\\;', 'url(a[];{})', 'url( "a)" )', '/*;"*/a', '"\\\n;"'),
        soup.map((text) => JSON.stringify(text)),
        fc
          .tuple(fc.constantFrom('()', '[]', '{}'), tie('valid'))
          .map(([ends, text]) => `f${ends[0]}${text};${ends[1]}`),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((parts) => parts.join(' ')),
}));
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 12, numRuns });

describeInChromium('in Chromium', (newPage) => {
  /** The properties that each paragraph sets, with their values. */
  async function parse(paragraphs) {
    const page = await newPage();
    await page.route('**/*', (route) => route.abort());
    const parsed = await page.evaluate((html) => {
      const { body } = new DOMParser().parseFromString(`<!doctype html>${html}`, 'text/html');
      const entries = ({ style }) => [...style].map((name) => [name, style.getPropertyValue(name)]);
      return JSON.stringify([...body.children].map((each) => Object.fromEntries(entries(each))));
    }, paragraphs.join(''));
    return JSON.parse(parsed);
  }

  test('a value sets no other property, before or after a change', async () => {
    const cases = sample(soup, 4000).flatMap((value) =>
      ['color', '--a'].flatMap((name) => [
        [name, styled({ [name]: value, left: 0, top: 0 })],
        [name, styled({ [name]: value, left: 0 }, '+style', { top: 0 })],
        [name, styled({ left: 0 }, '+style', { [name]: value, top: 0 })],
      ]),
    );
    const parsed = await parse(cases.map(([, html]) => html));
    const wrong = cases.filter(([name], index) => {
      return (
        `${Object.keys(parsed[index])
          .filter((each) => each !== name)
          .sort()}` !== 'left,top'
      );
    });
    expect(wrong).toEqual([]);
  });

  test('a valid value is kept', async () => {
    const values = sample(valid, 500);
    const asText = await parse(values.map((value) => styled(`--a:${value};top:0`)));
    expect(asText.filter((each) => !each['--a'])).toEqual([]);
    expect(await parse(values.map((value) => styled({ '--a': value }, '+style', 'top:0')))).toEqual(
      asText,
    );
  });

  test('adding to any style string changes nothing else', async () => {
    const styles = sample(soup, 4000).flatMap((text) => [`left:0;color:${text}`, `--a:${text}`]);
    const before = await parse(styles.map((style) => styled(style)));
    const after = await parse(styles.map((style) => styled(style, '+style', { top: 0 })));
    // A value that is kept as source now shows its closers, so only the others are compared.
    const summary = (set) => `${Object.keys(set).sort()} ${set.left} ${set.top}`;
    const wrong = styles.filter(
      (_, index) => summary({ ...before[index], top: '0px' }) !== summary(after[index]),
    );
    expect(wrong).toEqual([]);
  });

  test('an added property wins over each that sets the same thing', async () => {
    const page = await newPage();
    const pairs = await page.evaluate(() => {
      const { style } = document.body;
      const setters = new Map();
      for (const key in style) {
        const name = key.replace(/^webkit|[A-Z]/g, (start) => `-${start.toLowerCase()}`);
        style.cssText = `${name}:inherit`;
        for (const longhand of style)
          setters.set(longhand, [...(setters.get(longhand) ?? []), name]);
      }
      return [...setters.values()].flatMap((names) =>
        names.flatMap((a) => names.filter((b) => a !== b).map((b) => [a, b])),
      );
    });
    pairs.push(
      ['width', 'inline-size'],
      ['top', 'inset-block'],
      ['margin-left', 'margin-inline-end'],
    );
    expect(pairs.length).toBeGreaterThan(500);
    const wrong = pairs.filter(
      ([a, b]) => styleOf(`${a}:0;${b}:0`, '+style', `${a}:1`) !== `${b}:0;${a}:1`,
    );
    expect(wrong.join(' ')).toBe('');
  });
});
