import { attr, capture, comment, print, render, renderBytes, renderTag } from 'caribou';
import { javascript, json } from 'caribou/extended';
import { a, b, div, p, style } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hostileText, PROPERTY_RUNS } from '../support/hostile.js';
import { node, parsedText, tree } from '../support/html.js';

const check = (...args) => fc.assert(fc.property(...args), PROPERTY_RUNS);
const within = (path, block) =>
  path.reduceRight((inner, tag) => () => renderTag(tag, inner), block);
const shape = (nodes) =>
  nodes
    .filter((each) => typeof each !== 'string')
    .map((each) =>
      each.tag ? [each.tag, Object.keys(each.attrs), shape(each.children)] : 'comment',
    );

test.each([
  [['p']],
  [['pre']],
  [['textarea']],
  [['title']],
  [['select', 'option']],
  [['template']],
  [['svg', 'text']],
  [['svg', 'style']],
  [['svg', 'title']],
  [['math', 'mi']],
])('text in %j parses back', (path) => {
  check(hostileText, (text) => {
    const expected = path.reduceRight((inner, tag) => node(tag, {}, inner), parsedText(text));
    expect(tree(render(within(path, text)))).toEqual([expected]);
  });
});

test('attribute values parse back, however they were set', () => {
  check(hostileText, hostileText, (first, second) => {
    const html = render(() =>
      div({ title: first, class: second }, () => attr('data-late', second)),
    );
    const attrs = {
      title: parsedText(first),
      class: parsedText(second),
      'data-late': parsedText(second),
    };
    expect(tree(html)).toEqual([node('div', attrs)]);
    expect(tree(render(() => p({ title: first })))).toEqual([
      node('p', { title: parsedText(first) }),
    ]);
  });
});

test('a name from data is refused or makes one attribute', () => {
  check(hostileText, (name) => {
    let html;
    try {
      html = render(() => div({ [name]: 'v' }));
    } catch (error) {
      expect(['INVALID_NAME', 'UNTRUSTED_CODE']).toContain(error.code);
      return;
    }
    expect(tree(html).map(({ attrs }) => Object.values(attrs))).toEqual([['v']]);
  });
});

test('a link never has a scheme that runs script', () => {
  const piece = fc.constantFrom(
    'java',
    'JAVA',
    'script',
    ':',
    'data:',
    'text/html,',
    '\t',
    '\n',
    ' ',
    '\x01',
    '\0',
  );
  check(fc.array(piece, { maxLength: 6 }), (pieces) => {
    const [link] = tree(render(() => a({ href: pieces.join('') })));
    expect(URL.parse(link.attrs.href, 'https://example.org')?.protocol ?? '').not.toMatch(
      /^(javascript|data):/,
    );
  });
});

const WRITERS = {
  style: (text) => style(text),
  script: (text) => javascript(JSON.stringify(text)),
  json: (text) => json(text),
  comment: (text) => comment(text),
  'captured style': (text) => print(capture(() => style(text))),
};
const PLACES = [
  [],
  ['noscript'],
  ['select'],
  ['svg'],
  ['svg', 'p'],
  ['svg', 'foreignObject'],
  ['math', 'mi'],
  ['iframe'],
  ['table'],
];

test.each(Object.entries(WRITERS))('data in a %s adds no node, wherever it stands', (_, write) => {
  check(hostileText, fc.constantFrom(...PLACES), fc.boolean(), (text, path, scriptingEnabled) => {
    const page = (data) => render([within(path, () => write(data)), () => b('after')]);
    expect(shape(tree(page(text), { scriptingEnabled }))).toEqual(
      shape(tree(page('x'), { scriptingEnabled })),
    );
  });
});

test('any value survives json', () => {
  check(fc.oneof(hostileText, fc.jsonValue()), (value) => {
    const [element] = tree(render(() => json(value)));
    expect(JSON.stringify(JSON.parse(element.children[0]))).toBe(JSON.stringify(value));
  });
});

test('random trees parse back', () => {
  const { element } = fc.letrec((tie) => ({
    element: fc.record({
      tag: fc.constantFrom('div', 'span', 'x-y'),
      title: hostileText,
      text: hostileText,
      children: fc.oneof(
        { maxDepth: 3 },
        fc.constant([]),
        fc.array(tie('element'), { maxLength: 3 }),
      ),
    }),
  }));
  const block =
    ({ tag, title, text, children }) =>
    () =>
      renderTag(tag, [text, children.map(block)], { attr: { title } });
  const expected = ({ tag, title, text, children }) =>
    node(tag, { title: parsedText(title) }, parsedText(text), ...children.map(expected));
  check(element, (root) => {
    expect(tree(render(block(root)))).toEqual([expected(root)]);
  });
});

test('long text is encoded exactly, across every kind of boundary', () => {
  const run = fc.tuple(
    fc.constantFrom('日😀', 'a', 'é', '&', '\ud83d', 'some words <', '\0'),
    fc.nat(30_000),
  );
  const escaped = (text) =>
    text.toWellFormed().replaceAll('\0', '\ufffd').replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  fc.assert(
    fc.property(fc.array(run, { maxLength: 5 }), (runs) => {
      const text = runs.map(([piece, count]) => piece.repeat(count)).join('');
      const bytes = renderBytes(() => p(text, text.slice(1)));
      expect(Buffer.from(`<p>${escaped(text)}${escaped(text.slice(1))}</p>`).equals(bytes)).toBe(
        true,
      );
    }),
    { ...PROPERTY_RUNS, numRuns: 80 },
  );
});
