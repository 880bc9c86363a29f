import { runInNewContext } from 'node:vm';
import { attr, capture, comment, myTag, print, raw, render, renderTag, trusted } from 'caribou';
import { javascript, json } from 'caribou/extended';
import { a, div, iframe, p, pre, script, style, textarea } from 'caribou/html';
import { svg, title } from 'caribou/svg';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { node, tree } from '../support/html.js';

const BLOCKED = 'about:invalid#unsafe-url';

const WAYS = {
  'in the call': (tag, name, value) => myTag({ tag })({ [name]: value }),
  'through renderTag': (tag, name, value) => renderTag(tag, null, { attr: { [name]: value } }),
  'through attr': (tag, name, value) => renderTag(tag, () => attr(name, value)),
  'as a token': (tag, name, value) => renderTag(tag, () => attr(`+${name}`, value)),
  'on live attributes': (tag, name, value) =>
    renderTag(tag, (live) => void Reflect.set(live, name, value)),
  'when grooming': (tag, name, value) =>
    renderTag(tag, null, { groom: ({ attrs }) => Reflect.set(attrs, name, value) }),
};

describe.each(Object.entries(WAYS))('%s', (_, write) => {
  const written = (tag, name, value) =>
    tree(render(() => write(tag, name, value)))[0].attrs[name.toLowerCase()];

  test.each([
    ['a', 'HREF', 'JavaScript:x'],
    ['a', 'href', '\x01 vbscript:x'],
    ['a', 'href', new URL('javascript:x')],
    ['a', 'href', ['javascript:x']],
    ['a', 'href', capture('javascript:x')],
    ['a', 'xlink:href', 'javascript:x'],
    ['form', 'action', 'javascript:x'],
    ['button', 'formaction', 'javascript:x'],
    ['iframe', 'src', 'data:text/html,<script>x</script>'],
    ['embed', 'src', 'data:image/svg+xml,x'],
    ['embed', 'src', 'data:video/x+xml,x'],
    ['object', 'data', 'javascript:x'],
    ['img', 'srcset', 'a.png 1x, data:text/html,x 2x'],
    ['set', 'to', 'javascript:x'],
    ['animate', 'values', '#a;javascript:x'],
    ['meta', 'content', "0; URL='javascript:x'"],
  ])('%s %s=%s is blocked', (tag, name, value) => {
    expect(written(tag, name, value)).toBe(BLOCKED);
  });

  test.each([
    ['a', 'href', 'tel:123'],
    ['a', 'href', 'mailto:a@example.org'],
    ['a', 'href', 'a/b:c'],
    ['a', 'href', '?q=javascript:x'],
    ['img', 'src', 'data:image/png;base64,AAAA'],
    ['img', 'srcset', 'data:image/png;base64,AAAA 1x, b.png 2x'],
    ['meta', 'content', 'JavaScript: a guide'],
    ['x-chart', 'data', 'data: 5'],
    ['a', 'href', trusted('javascript:x')],
    ['a', 'onclick', trusted('a && b("c")')],
  ])('%s %s=%s is kept', (tag, name, value) => {
    expect(written(tag, name, value)).toBe(String(value));
  });

  test.each([
    ['onclick', 'x'],
    ['OnLoad', 1],
    ['onclick', capture('x')],
    ['srcdoc', '<p>'],
  ])('%s=%s needs trusted', (name, value) => {
    expect(thrown(() => written('iframe', name, value)).code).toBe('UNTRUSTED_CODE');
  });

  test.each(['x onclick', 'a"', 'a>', 'a=b', 'a/', 'a\n', 'x'.repeat(300)])(
    'the name %j is refused',
    (name) => {
      expect(thrown(() => written('div', name, 'y')).code).toBe('INVALID_NAME');
    },
  );
});

test('a scheme is read as the URL standard reads it', () => {
  expect(render(() => a({ href: 'java\tscr\nipt:x' }))).toBe(`<a href="${BLOCKED}"></a>`);
});

test('removing a token cannot uncover a script', () => {
  expect(render(() => a({ href: 'x javascript:y' }, () => attr('-href', 'x')))).toBe(
    `<a href="${BLOCKED}"></a>`,
  );
});

test('a trusted value survives a change to another attribute', () => {
  const html = render(() =>
    a({ onclick: trusted('f()'), href: trusted('javascript:f()') }, () => attr('id', 1)),
  );
  expect(html).toBe('<a onclick="f()" href="javascript:f()" id="1"></a>');
});

test('srcdoc takes a captured page', () => {
  const [frame] = tree(render(() => iframe({ srcdoc: capture(() => p('<')) })));
  expect(frame.attrs.srcdoc).toBe('<p>&lt;</p>');
});

test.each(['x-a b=c', '', '1a', '_a', 'a>', '!--', null])('the tag name %j is refused', (name) => {
  expect(thrown(() => render(() => renderTag(name))).code).toBe('INVALID_NAME');
});

describe('style objects', () => {
  test.each([
    'red;top:0',
    'red}a{top:0',
    '"open',
    'a\\',
    'red/*',
    'calc(1px',
    'url(a"b);top:0;x:")',
    'url(/*)',
    '"a\n;top:0;"',
  ])('leave out %j', (color) => {
    expect(render(() => p({ style: { color, left: 0 } }))).toBe('<p style="left:0"></p>');
  });

  test.each([
    '"a;b"',
    'url(data:image/png;base64,AA)',
    'url( "a;b" )',
    'calc((1px + 2px) * 2)',
    '[a] 1fr',
  ])('keep %j', (content) => {
    expect(tree(render(() => p({ style: { content } })))[0].attrs.style).toBe(`content:${content}`);
  });

  test('refuse a key that is no property', () => {
    expect(thrown(() => render(() => p({ style: { 'top:0;left': 1 } }))).code).toBe('INVALID_NAME');
  });
});

describe('scripts', () => {
  test.each([
    ['text', () => script('x')],
    ['a returned value', () => script(() => 1)],
    ['print', () => script(() => print('x'))],
    ['captured data', () => script(capture('x'))],
    ['any letter case', () => renderTag('SCRIPT', 'x')],
    ['SVG', () => svg(() => script('x'))],
  ])('refuse %s', (_, block) => {
    expect(thrown(() => render(block)).code).toBe('UNTRUSTED_CODE');
  });

  test.each(['s="</SCRIPT>"', 's="<!--<script>"', 's=/<script>/.test("<script>")'])(
    '%s stays one node and means the same',
    (code) => {
      const [element, after] = tree(render([() => javascript(code), () => p('after')]));
      expect(runInNewContext(element.children[0])).toBe(runInNewContext(code));
      expect(after).toEqual(node('p', {}, 'after'));
    },
  );

  test('cannot be closed by two pieces', () => {
    expect(tree(render(() => script(trusted('"</scr'), () => raw('ipt><p>"'))))).toHaveLength(1);
  });

  test('json parses back equal', () => {
    const [element, after] = tree(render([() => json({ s: '<!--<script>' }), () => p('after')]));
    expect(JSON.parse(element.children[0])).toEqual({ s: '<!--<script>' });
    expect(after).toEqual(node('p', {}, 'after'));
  });
});

describe('style elements', () => {
  test('are not entity-escaped', () => {
    expect(render(() => style('a>b{content:"x<y&"}'))).toBe('<style>a>b{content:"x<y&"}</style>');
  });

  test('cannot be closed by two pieces', () => {
    expect(render(() => style('</sty', 'le><p>'))).toBe('<style><\\/style><p></style>');
  });

  test('are entity-escaped inside SVG', () => {
    expect(render(() => svg(() => style('a>b{}<img>')))).toBe(
      '<svg><style>a&gt;b{}&lt;img&gt;</style></svg>',
    );
  });
});

test('SVG keeps its case and its title', () => {
  expect(render(() => svg({ viewBox: '0 0 1 1' }, () => title('icon')))).toBe(
    '<svg viewBox="0 0 1 1"><title>icon</title></svg>',
  );
});

test('a first newline survives in textarea and pre', () => {
  expect(tree(render([() => textarea('\nx'), () => pre('', () => '\ny')]))).toEqual([
    node('textarea', {}, '\nx'),
    node('pre', {}, '\ny'),
  ]);
});

test('a comment stays one node', () => {
  expect(tree(render(() => comment('>x')))).toEqual([{ comment: '&gt;x' }]);
  expect(render(() => comment('a--b-'), { format: 'xml' })).toBe('<!--a- -b- -->');
});

test('the nonce is on every script and style, once', () => {
  const html = render(
    () => div(() => [javascript('1', { nonce: 'old' }), style(), print(capture(() => json(1)))]),
    { nonce: 'n"' },
  );
  expect(tree(html)[0].children.map(({ attrs }) => attrs.nonce)).toEqual(['n"', 'n"', 'n"']);
  expect(html).not.toContain('old');
});
