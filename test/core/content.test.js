import { runInNewContext } from 'node:vm';
import {
  attr,
  CaribouError,
  capture,
  comment,
  myTag,
  print,
  raw,
  render,
  renderBytes,
  renderTag,
  trusted,
} from 'caribou';
import { a, b, br, div, input, li, p, textarea, ul } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test('a tag prints where it is called', () => {
  const item = { sale: true, seller: 'A & B', tags: [{ id: 1, name: '<new>' }] };
  const html = render(() => {
    div({ class: 'card' }, () => {
      if (item.sale) attr('+class', 'sale');
      p('Sold by ', () => b(item.seller), '.');
      ul(() => {
        for (const tag of item.tags) li(() => a({ href: `/tags/${tag.id}` }, tag.name));
      });
    });
  });
  expect(html).toBe(
    '<div class="card sale"><p>Sold by <b>A &amp; B</b>.</p><ul><li><a href="/tags/1">&lt;new&gt;</a></li></ul></div>',
  );
});

test.each([
  [0, '0'],
  [10n, '10'],
  [false, ''],
  [true, ''],
  [null, ''],
  [undefined, ''],
  ["$& $' $$", "$&amp; $' $$"],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new Date(Number.NaN), 'Invalid Date'],
  [new URL('https://example.org/?a&b'), 'https://example.org/?a&amp;b'],
  [trusted('<i>x</i>'), '<i>x</i>'],
  [['a', [1, null], new Set(['<'])], 'a1&lt;'],
  [new Map([['k', 1]]).keys(), 'k'],
  [{ [Symbol.iterator]: () => ['own'].values() }, 'own'],
  ['a\0b\ud800', 'a\ufffdb\ufffd'],
])('content %o prints as %j', (content, expected) => {
  expect(render(() => p(content))).toBe(`<p>${expected}</p>`);
});

describe('what a block returns', () => {
  test('is printed when the block printed nothing', () => {
    expect(render(() => p(() => 'a<'))).toBe('<p>a&lt;</p>');
    expect(render(() => p(() => () => [1, () => b(2)]))).toBe('<p>1<b>2</b></p>');
  });

  test('may be a list of printed tags, eager or lazy', () => {
    expect(render(() => ul(() => [1, 0, 2].map((n) => n > 0 && li(n))))).toBe(
      '<ul><li>1</li><li>2</li></ul>',
    );
    function* rows() {
      yield li(1);
      yield 'x';
    }
    expect(render(() => ul(rows))).toBe('<ul><li>1</li>x</ul>');
  });
});

test('print escapes, raw does not, and capture prints nothing', () => {
  const html = render(() => {
    const kept = capture(() => b('<'));
    print('<', 1, kept, kept);
    raw('<hr>');
    comment('note');
  });
  expect(html).toBe('&lt;1<b>&lt;</b><b>&lt;</b><hr><!--note-->');
  expect(String(capture(() => p('outside a render')))).toBe('<p>outside a render</p>');
});

test('a tag can be the callback of map', () => {
  expect(render(() => [li, myTag()].map((tag) => ['a', 'b'].map(tag)))).toBe(
    '<li>a</li><li>b</li><div>a</div><div>b</div>',
  );
});

test('three arguments that only look like those are all printed', () => {
  expect(render(() => p(undefined, 3, [' results']))).toBe('<p>3 results</p>');
  expect(render(() => p(undefined, -1, []))).toBe('<p>-1</p>');
  expect(render(() => [undefined, 'a'].map(li))).toBe('<li></li><li>a</li>');
});

test('a tag can be the tag of a template literal', () => {
  const name = 'A<da';
  expect(render(() => p`Hello ${name}, bye`)).toBe('<p>Hello A&lt;da, bye</p>');
  expect(render(() => myTag()`${0}<${() => b`x`}`)).toBe('<div>0&lt;<b>x</b></div>');
  expect(render(() => print`C:\users ${name}`)).toBe('C:\\users A&lt;da');
});

test('a void element takes a block that sets attributes', () => {
  expect(render(() => [br, () => input(() => attr('type', 'text'))])).toBe(
    '<br><input type="text">',
  );
});

test.each([
  ['a tag as content', () => p(b('x')), 'TAG_AS_VALUE', "p(() => b('x'))"],
  ['mapped tags as content', () => ul([1].map((n) => li(n))), 'TAG_AS_VALUE', 'Wrap it'],
  ['a tag in a string', () => p(`${b('x')}`), 'TAG_AS_VALUE', 'Wrap it'],
  ['a tag as an attribute', () => p({ title: b('x') }), 'TAG_AS_VALUE', 'Wrap it'],
  ['text beside a tag in a returned list', () => p(() => ['a', b('x')]), 'TAG_AS_VALUE', 'print()'],
  [
    'a block returned after printing',
    () => p(() => b('x') && (() => 'lost')),
    'TAG_AS_VALUE',
    'print()',
  ],
  ...Object.entries({
    'blocks in an inner list': () => [b('T'), [1].map((n) => () => li(n))],
    'text in an inner list': () => [b('T'), [['lost']]],
    'text beside tags in an inner list': () => [[b('T')], 'lost'],
    'markup in a list': () => b('T') && [trusted('<hr>')],
    'blocks in a set': () => b('T') && new Set([() => li(1)]),
    'a generator': () =>
      b('T') &&
      (function* () {
        yield 'lost';
      })(),
    'a promise in a list': () => [void b('T'), Promise.resolve()],
  }).map(([name, block]) => [`${name}, after printing`, () => p(block), 'TAG_AS_VALUE', 'print()']),
  ['an async block', () => p(async () => b(await 1)), 'ASYNC_BLOCK', 'defer('],
  [
    'a promise of another realm, returned after printing',
    () => p(() => b('x') && runInNewContext('Promise.resolve()')),
    'ASYNC_BLOCK',
    'defer(',
  ],
  [
    'async callbacks',
    () => ul(() => [1, 2].map(async (n) => li(await n))),
    'ASYNC_BLOCK',
    'defer(',
  ],
  [
    'rejected promises',
    () => p([Promise.reject(1), Promise.reject(2)]),
    'INVALID_CONTENT',
    'defer(',
  ],
  ['an async iterable', () => p((async function* () {})()), 'INVALID_CONTENT', 'each('],
  [
    'markup returned after printing',
    () => p(() => b('x') && trusted('<hr>')),
    'TAG_AS_VALUE',
    'print()',
  ],
  ['a name for myTag', () => myTag('span'), 'INVALID_OPTION', 'takes { tag,'],
  ['an attribute among options', () => renderTag('a', '', { id: 1 }), 'INVALID_OPTION', 'not id'],
  ['a promise', () => p(Promise.resolve(1)), 'INVALID_CONTENT', 'defer('],
  [
    'an object',
    () => div(() => p('a', { id: 1 })),
    'INVALID_CONTENT',
    'a plain object {id} in <p>',
  ],
  ['a returned object', () => p(() => ({ id: 1 })), 'INVALID_CONTENT', 'in <p>'],
  ['a symbol', () => p(Symbol('s')), 'INVALID_CONTENT', 'Symbol(s) in <p>'],
  ['bytes', () => p(new Uint8Array(1)), 'INVALID_CONTENT', 'Uint8Array'],
  ['an object for raw', () => raw({}), 'INVALID_CONTENT', 'raw() takes a string'],
  ['content in a void element', () => br('x'), 'VOID_CONTENT', '<br>'],
  ['an element in a textarea', () => textarea(() => b('x')), 'INVALID_CONTENT', 'in <textarea>'],
  ['attr with no tag', () => attr('id', 1), 'NO_ELEMENT', 'enclosing tag'],
])('%s is an error that shows the fix', (_, block, code, hint) => {
  const error = thrown(() => render(block));
  expect(error).toBeInstanceOf(CaribouError);
  expect(error.code).toBe(code);
  expect(error.message).toContain(hint);
});

test('printing outside a render names render and defer', () => {
  for (const action of [() => p('x'), () => print('x'), () => raw('x'), () => attr('id')]) {
    expect(thrown(action)).toMatchObject({
      code: 'OUTSIDE_RENDER',
      message: expect.stringMatching(/render\(.*defer\(/),
    });
  }
});

describe('after a block throws', () => {
  const broken = () =>
    ul(() => {
      attr('id', 'lost');
      li('x'.repeat(2_300_000));
      throw new Error('no data');
    });

  test('its element leaves no trace, and the rest is well nested', () => {
    const html = render(() =>
      div(() => {
        p('before');
        try {
          broken();
        } catch (error) {
          attr('class', 'failed');
          p(error.message);
        }
      }),
    );
    expect(html).toBe('<div class="failed"><p>before</p><p>no data</p></div>');
  });

  test('the next render is whole', () => {
    expect(() => render(broken)).toThrow('no data');
    expect(render(() => p('next'))).toBe('<p>next</p>');
  });
});

test('a render inside a render is independent', () => {
  const html = render(() =>
    div(() => {
      p(render(() => div(), { format: 'xml' }));
      attr('id', 'outer');
      div();
    }),
  );
  expect(html).toBe('<div id="outer"><p>&lt;div /&gt;</p><div></div></div>');
});

test('renderBytes shares memory with nothing', () => {
  const first = renderBytes(() => p('é'));
  renderBytes(() => p('other'));
  expect([...first]).toEqual([...Buffer.from('<p>é</p>')]);
  expect(first.buffer.byteLength).toBe(9);
});

test('a leading byte-order mark is kept', () => {
  expect(render('\ufeffa')).toBe('\ufeffa');
});
