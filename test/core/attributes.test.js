import { attr, myTag, render, trusted } from 'caribou';
import { a, div, input, meta, p, span } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

const CASES = [
  [{ 'aria-hidden': true, 'aria-expanded': false }, ' aria-hidden="true" aria-expanded="false"'],
  [{ spellcheck: false, draggable: true }, ' spellcheck="false" draggable="true"'],
  [{ translate: false, autocomplete: true }, ' translate="no" autocomplete="on"'],
  [{ 'hx-boost': true, 'hx-push-url': false }, ' hx-boost="true" hx-push-url="false"'],
  [{ 'hx-boost:inherited': false }, ' hx-boost:inherited="false"'],
  [{ 'hx-swap-oob': true, 'hx-preserve': true }, ' hx-swap-oob="true" hx-preserve'],
  [{ 'hx-swap-oob': false, 'hx-disable': false, 'data-hx-disable': false }, ''],
  [{ 'data-hx-history': false, 'data-turbo-permanent': false }, ' data-hx-history="false"'],
  [{ 'data-open': false, 'data-none': null }, ' data-open="false"'],
  [
    { checked: false, value: 0, title: '', hidden: true, id: undefined },
    ' value="0" title="" hidden',
  ],
  [{ title: new Date(0) }, ' title="1970-01-01T00:00:00.000Z"'],
  [{ cite: new URL('https://example.org/a') }, ' cite="https://example.org/a"'],
  [{ class: ['a', null, ['b'], { c: true, d: false }] }, ' class="a b c"'],
  [{ class: { a: false } }, ''],
  [{ srcset: ['a 1x', false, 'b 2x'] }, ' srcset="a 1x, b 2x"'],
  [{ rel: ['noopener', false, 'me'] }, ' rel="noopener me"'],
  [
    { style: { '--hue': 120, opacity: 0.5, fontSize: '1em' } },
    ' style="--hue:120;opacity:0.5;font-size:1em"',
  ],
  [
    { style: { '--myHue': 0, WebkitMask: 'none', top: null } },
    ' style="--myHue:0;-webkit-mask:none"',
  ],
  [{ '@click': 'a > b', ':x.y': 1 }, ' @click="a &gt; b" :x.y="1"'],
];

describe.each([
  ['in the call', (attributes) => div(attributes)],
  ['through attr', (attributes) => div(() => attr(attributes))],
  ['on live attributes', (attributes) => div((live) => void Object.assign(live, attributes))],
  ['as defaults', (attributes) => myTag({ attr: attributes })()],
  ['before a rewrite', (attributes) => div({ ...attributes, gone: 1 }, () => attr('gone', null))],
])('given %s', (_, write) => {
  test.each(CASES)('%j', (attributes, expected) => {
    expect(render(() => write(attributes))).toBe(`<div${expected}></div>`);
  });
});

test('quotes are escaped even in a trusted value', () => {
  expect(render(() => meta({ content: trusted('<b id="x">') }))).toBe(
    '<meta content="&lt;b id=&quot;x&quot;&gt;">',
  );
});

test('attr reaches the enclosing tag from a helper, after content', () => {
  const markActive = () => attr('+class', 'active');
  const html = render(() =>
    div({ id: 'a', class: 'x' }, () => {
      p(() => span('first'));
      markActive();
      attr('ID', 'b');
    }),
  );
  expect(html).toBe('<div ID="b" class="x active"><p><span>first</span></p></div>');
});

test('attr reads a value as it would be written', () => {
  const seen = [];
  render(() =>
    a(
      { class: ['a', 'b'], title: '"<&amp;>"', tabindex: 1, hidden: true, href: 'javascript:x' },
      () => {
        seen.push(
          ...['class', 'title', 'tabindex', 'hidden', 'href', 'id'].map((name) => attr(name)),
        );
      },
    ),
  );
  expect(seen).toEqual(['a b', '"<&amp;>"', '1', '', 'about:invalid#unsafe-url', undefined]);
});

test('tokens and declarations are added and removed in order', () => {
  const html = render(() =>
    a({ rel: 'me next', class: 'only', style: 'top:0; background:url(a;b); left:0' }, () => {
      attr('+rel', ['noopener', 'me']);
      attr('-rel', 'next');
      attr('-class', 'only');
      attr('+style', { top: '1px', fontSize: '2em' });
      attr('-style', 'left');
    }),
  );
  expect(html).toBe('<a rel="me noopener" style="top:1px;background:url(a;b);font-size:2em"></a>');
});

test('live attributes behave as an object, bound to their own element', () => {
  const html = render(() =>
    div({ id: 'a', title: 't', class: 'x y' }, (outer) => {
      delete outer.title;
      p((inner) => {
        outer.class.x = false;
        inner.lang = 'fr';
        return `${Object.keys(outer)} ${'id' in outer} ${outer.class} ${outer.class.y}`;
      });
    }),
  );
  expect(html).toBe('<div id="a" class="y"><p lang="fr">id,class true y true</p></div>');
});

test('an open tag can be rewritten after it has left the scratch buffer', () => {
  const [title, text] = ['é'.repeat(200_000), 'x'.repeat(2_400_000)];
  const html = render(() =>
    div({ title }, text, () => {
      attr('id', attr('title').length);
    }),
  );
  expect(html).toBe(`<div title="${title}" id="200000">${text}</div>`);
});

test('default classes merge with the caller’s, and other defaults yield', () => {
  const button = myTag({ tag: 'button', class: 'btn', attr: { type: 'button', lang: 'en' } });
  expect(render(() => button({ class: 'big btn', type: 'submit', lang: undefined }, 'Go'))).toBe(
    '<button class="btn big" type="submit" lang="en">Go</button>',
  );
  expect(render(() => button({ class: { btn: false }, lang: null }))).toBe(
    '<button type="button"></button>',
  );
});

test('only an object’s own attributes are written', () => {
  const bare = Object.assign(Object.create(null), { id: 'a' });
  Object.prototype.polluted = 'x';
  try {
    expect(render(() => [() => p(bare), () => p({ constructor: 'c' })])).toBe(
      '<p id="a"></p><p constructor="c"></p>',
    );
  } finally {
    delete Object.prototype.polluted;
  }
});

test.each([{}, () => 1, Symbol('s')])('%o is refused as a value', (value) => {
  expect(thrown(() => render(() => input({ value })))).toMatchObject({
    code: 'INVALID_ATTRIBUTE',
    message: expect.stringContaining('attribute value'),
  });
});
