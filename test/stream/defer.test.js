import {
  attr,
  capture,
  createContext,
  defer,
  each,
  myTag,
  print,
  render,
  renderAsync,
  renderStream,
  show,
  Template,
  trusted,
} from 'caribou';
import { b, div, li, p, pre, script, style, textarea, ul } from 'caribou/html';
import { svg } from 'caribou/svg';
import { describe, expect, test, vi } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

const later = (value) => turn().then(() => value);
const deferred = (value) => () => defer(later(value), (same) => same);

test('a stream sends all it can before each wait', async () => {
  const [first, second] = [gate(), gate()];
  const next = chunksOf(
    renderStream(() => div('head', () => [defer(first, p), b('between'), defer(second, p)])),
  );
  expect(await next()).toBe('<div>head');
  first.resolve(1);
  expect(await next()).toBe('<p>1</p><b>between</b>');
  second.resolve(2);
  expect([await next(), await next()]).toEqual(['<p>2</p></div>', undefined]);
});

test('waits run at once, and a child that resolves first keeps its place', async () => {
  const [parent, child] = [gate(), Promise.resolve('child')];
  const page = () => {
    defer(parent, (text) => p(text, () => defer(child, b)));
    defer(
      async () => parent.resolve('parent'),
      () => 'last',
    );
  };
  expect(await renderAsync(page)).toBe('<p>parent<b>child</b></p>last');
});

test.each([
  ['render', (block) => render(block)],
  ['capture', (block) => capture(block)],
])('%s refuses a wait, and names what can', (_, run) => {
  for (const block of [() => defer(Promise.reject(new Error('unheard')), p), () => each([], p)]) {
    expect(thrown(() => run(block))).toMatchObject({
      code: 'CANNOT_WAIT',
      message: expect.stringContaining('renderAsync or renderStream'),
    });
  }
});

test('a fallback that was printed in place of wrapped is refused', async () => {
  expect((await rejected(renderAsync(() => defer(later(), p, { fallback: p('x') })))).code).toBe(
    'TAG_AS_VALUE',
  );
});

describe('a failure', () => {
  test('is printed by its handler', async () => {
    const page = () => [
      defer(Promise.reject(new Error('<no>')), p, { error: (cause) => b(cause.message) }),
      defer(() => JSON.parse('{'), p, { error: 'text' }),
    ];
    expect(await renderAsync(page)).toBe('<b>&lt;no&gt;</b>text');
  });

  test('behind a slower wait ends the render once, and aborts the rest', async () => {
    const slow = gate();
    let signal;
    const page = () => {
      defer((given) => {
        signal = given;
        return slow;
      }, p);
      defer(
        turn().then(() => Promise.reject(new Error('second'))),
        p,
      );
    };
    await expect(textOf(renderStream(page))).rejects.toThrow('second');
    expect(signal.aborted).toBe(true);
    slow.reject(new Error('first, and unheard'));
    await turn();
  });

  test('in the block is not hidden by the handler', async () => {
    const error = await rejected(
      renderAsync(() => defer(later(), () => p(b()), { error: 'hidden' })),
    );
    expect(error.code).toBe('TAG_AS_VALUE');
  });

  test('in an element that was dropped does not count', async () => {
    const load = vi.fn();
    const page = () => {
      try {
        div(() => [defer(Promise.reject(new Error('dropped')), p), defer(load, p), null.x]);
      } catch {
        print(deferred('fine'));
      }
    };
    expect(await renderAsync(page)).toBe('fine');
    expect(load).not.toHaveBeenCalled();
  });

  test('before any wait errors the stream', async () => {
    await expect(textOf(renderStream(() => p(Symbol())))).rejects.toMatchObject({
      code: 'INVALID_CONTENT',
    });
  });
});

test('signal and timeout end a render', async () => {
  const never = () => defer(gate(), p);
  const controller = new AbortController();
  const rendering = renderAsync(never, { signal: controller.signal });
  controller.abort(new Error('stop'));
  await expect(rendering).rejects.toThrow('stop');
  await expect(renderAsync('x', { signal: controller.signal })).rejects.toThrow('stop');
  await expect(textOf(renderStream(never, { timeout: 5 }))).rejects.toMatchObject({
    code: 'TIMEOUT',
  });
});

describe('a deferred block', () => {
  test('keeps show, contexts and the nonce', async () => {
    const theme = createContext('none');
    class Page extends Template {
      page() {
        theme.provide(this.props.theme, () =>
          defer(
            () => later(theme.get()),
            (read) => show('part', read),
          ),
        );
        print(theme.get());
      }
      part(read) {
        style(read, theme.get());
      }
    }
    const pages = ['A', 'B'].map((name) =>
      renderAsync(new Page({ theme: name }).block(), { nonce: name }),
    );
    expect(await Promise.all(pages)).toEqual([
      '<style nonce="A">AA</style>none',
      '<style nonce="B">BB</style>none',
    ]);
  });

  test.each([
    [() => style('a>b</sty', deferred('le>')), '<style>a>b<\\/style></style>'],
    [() => script(deferred(trusted('"</script>"'))), '<script>"</\\u0073cript>"</script>'],
    [() => svg(deferred(() => style('a>b'))), '<svg><style>a&gt;b</style></svg>'],
    [() => textarea(deferred('\n<')), '<textarea>\n\n&lt;</textarea>'],
    [() => pre(deferred(''), '\nx'), '<pre>\n\nx</pre>'],
    [() => pre(deferred('x')), '<pre>x</pre>'],
    [
      () =>
        myTag({ groom: (element) => Object.assign(element.attrs, { title: element.html }) })(
          'a',
          deferred('b'),
        ),
      '<div title="ab">ab</div>',
    ],
  ])('keeps its element’s rules, case %#', async (page, expected) => {
    expect([await renderAsync(page), await textOf(renderStream(page))]).toEqual([
      expected,
      expected,
    ]);
  });

  test('is guarded in a script', async () => {
    expect((await rejected(renderAsync(() => script(deferred('x'))))).code).toBe('UNTRUSTED_CODE');
  });

  test('can read the attributes that were sent, and not change them', async () => {
    expect(
      await renderAsync(() =>
        div(
          { id: 'a' },
          deferred(() => attr('id')),
        ),
      ),
    ).toBe('<div id="a">a</div>');
    for (const block of [
      deferred(() => attr('id', 1)),
      (live) => defer(later(), () => Reflect.set(live, 'id', 1)),
    ]) {
      expect(await rejected(textOf(renderStream(() => div(block))))).toMatchObject({
        code: 'ATTRIBUTES_SENT',
        message: expect.stringContaining('<div> is already sent'),
      });
    }
  });

  test('counts towards the limits', async () => {
    const endless = () => defer(Promise.resolve(), endless);
    expect((await rejected(renderAsync(endless))).code).toBe('MAX_DEPTH');
    expect(
      (await rejected(renderAsync([deferred('123'), deferred('456')], { maxBytes: 5 }))).code,
    ).toBe('MAX_BYTES');
  });
});

describe('each', () => {
  function counting(count = Number.POSITIVE_INFINITY) {
    const source = { given: 0, isClosed: false };
    source[Symbol.asyncIterator] = async function* () {
      try {
        while (source.given < count) yield source.given++;
      } finally {
        source.isClosed = true;
      }
    };
    return source;
  }

  test('takes async and plain iterables, and functions that give one', async () => {
    const row = (item, index) => li(`${index}:${item}`);
    const page = () =>
      ul(() => [
        each(counting(1), row),
        each(new Set('a'), row),
        each(async () => ReadableStream.from('b'), row),
      ]);
    expect(await renderAsync(page)).toBe('<ul><li>0:0</li><li>0:a</li><li>0:b</li></ul>');
  });

  test('asks only for what is read, and closes every iterator when the reader leaves', async () => {
    const [first, unreached] = [counting(), counting()];
    const next = chunksOf(
      renderStream(() => [each(first, (n) => li(n)), each(unreached, (n) => li(n))]),
    );
    expect(await next()).toMatch(/^<li>0<\/li><li>1</);
    for (let turns = 0; turns < 20; turns++) await turn();
    expect(first.given).toBeLessThan(10_000);
    await next.cancel();
    await vi.waitFor(() => expect([first.isClosed, unreached.isClosed]).toEqual([true, true]));
  });

  test('streams more than maxBytes, which a whole page may not hold', async () => {
    const page = () => each(counting(50_000), (n) => li(n));
    expect(await textOf(renderStream(page, { maxBytes: 200_000 }))).toMatch(/<li>49999<\/li>$/);
    expect((await rejected(renderAsync(page, { maxBytes: 200_000 }))).code).toBe('MAX_BYTES');
  });

  test('sends a row without waiting for the next', async () => {
    const more = gate();
    async function* rows() {
      yield 1;
      yield await more;
    }
    const next = chunksOf(renderStream(() => each(rows(), (n) => li(n))));
    expect(await next()).toBe('<li>1</li>');
    more.resolve(2);
    expect(await next()).toBe('<li>2</li>');
  });

  test('cannot outrun a timeout', async () => {
    const source = counting();
    expect((await rejected(renderAsync(() => each(source, () => {}), { timeout: 20 }))).code).toBe(
      'TIMEOUT',
    );
    await vi.waitFor(() => expect(source.isClosed).toBe(true));
  });

  test('prints its error after the rows that came', async () => {
    async function* rows() {
      yield 1;
      throw new Error('cut');
    }
    expect(
      await renderAsync(() => each(rows(), (n) => li(n), { error: (cause) => cause.message })),
    ).toBe('<li>1</li>cut');
    expect((await rejected(renderAsync(() => each(5, li)))).message).toContain('takes an iterable');
  });
});
