import { render } from 'caribou';
import * as extended from 'caribou/extended';
import * as htmlTags from 'caribou/html';
import { less } from 'caribou/less';
import { markdown } from 'caribou/markdown';
import * as mathTags from 'caribou/mathml';
import * as svgTags from 'caribou/svg';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test.each([
  ['HTML', htmlTags, ['a', 'search', 'var_']],
  ['SVG', svgTags, ['feBlend', 'animate', 'switch_']],
  ['MathML', mathTags, ['mfrac', 'annotationXml']],
])('every %s tag prints its element', (_, tags, some) => {
  expect(Object.keys(tags)).toEqual(expect.arrayContaining(some));
  for (const [name, tag] of Object.entries(tags)) {
    const element = name.replace(/_$/, '').replace('Xml', '-xml');
    expect(render(tag, { format: 'xml' })).toBe(`<${element} />`);
  }
});

test.each([
  ['doctype', [], '<!DOCTYPE html>'],
  ['anchor', ['/a', 'b', { rel: 'me' }], '<a href="/a" rel="me">b</a>'],
  ['anchor', ['javascript:x'], '<a href="about:invalid#unsafe-url"></a>'],
  ['image', ['a.png', 'A'], '<img src="a.png" alt="A">'],
  ['image', ['a.png', { width: 1 }], '<img src="a.png" width="1">'],
  ['favicon', ['i.svg'], '<link rel="icon" href="i.svg">'],
  ['submit', ['Go', { name: 'n' }], '<input type="submit" value="Go" name="n">'],
  ['css', ['a>b{}'], '<style>a>b{}</style>'],
  [
    'cssInclude',
    ['a.css', { media: 'print' }],
    '<link rel="stylesheet" href="a.css" media="print">',
  ],
  ['javascript', ['a<b', { type: 'module' }], '<script type="module">a<b</script>'],
  ['javascriptInclude', ['a.js', { defer: true }], '<script src="a.js" defer></script>'],
  [
    'json',
    [[1], { type: 'application/ld+json' }],
    '<script type="application/ld+json">[1]</script>',
  ],
  ['cdata', ['<b>'], '&lt;b&gt;'],
])('%s(%j)', (name, args, expected) => {
  expect(render(() => extended[name](...args))).toBe(expected);
});

test('json names a value it cannot hold', () => {
  expect(thrown(() => render(() => extended.json({ big: 1n }))).message).toContain('BigInt');
});

test('markdown keeps raw HTML and script links as text, unless HTML is asked for', () => {
  expect(render(() => markdown('*a* <b> [c](javascript:x) [d](tel:1)'))).toBe(
    '<p><em>a</em> &lt;b&gt; [c](javascript:x) <a href="tel:1">d</a></p>\n',
  );
  expect(render(() => [markdown('a <b>', { html: true }), markdown('<b>')])).toBe(
    '<p>a <b></p>\n<p>&lt;b&gt;</p>\n',
  );
  expect(thrown(() => render(() => htmlTags.script(() => markdown('x')))).code).toBe(
    'INVALID_CONTENT',
  );
});

test('less compiles to a style element, and names the place of a mistake', () => {
  expect(render(() => less('@c: red; a { > b { color: @c } }'), { nonce: 'n' })).toBe(
    '<style nonce="n">a > b {\n  color: red;\n}\n</style>',
  );
  expect(thrown(() => render(() => less('a {\n color: @nope }'))).message).toMatch(
    /line 2, column 9.*@nope/,
  );
});
