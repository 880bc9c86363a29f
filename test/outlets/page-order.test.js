import {
  cached,
  capture,
  defer,
  each,
  into,
  myTag,
  once,
  outlet,
  render,
  renderAsync,
  renderStream,
} from 'caribou';
import { javascript } from 'caribou/extended';
import { aside, b, div, head, img, link, meta, p, script, style, title } from 'caribou/html';
import { describe, expect, test, vi } from 'vitest';
import { thrown } from '../support/errors.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

const after = (turns) => (turns ? turn().then(() => after(turns - 1)) : Promise.resolve());
const later =
  (content, turns = 1) =>
  () =>
    defer(after(turns), () => content);
const give = (name, content, options) => () => into(name, content, options);
const take = (name, fallback, options) => () => outlet(name, fallback, options);
const first = (key, content) => () => once(key, content);
const REPLACE = { replace: true };
const WRAPPED = { around: (content) => aside(content) };

describe.each([
  ['renderAsync', renderAsync],
  ['a stream', (page, options) => textOf(renderStream(page, options))],
])('%s', (_, run) => {
  test('once prints before its first use, though that waits', async () => {
    const chart = (n) => {
      once('lib', () => script({ src: '/lib.js' }));
      javascript`draw(${n})`;
    };
    expect(await run(() => [defer(Promise.resolve(1), chart), chart(2)])).toBe(
      '<script src="/lib.js"></script><script>draw(1)</script><script>draw(2)</script>',
    );
  });

  test('finished output moves to a call that an outlet brings above it', async () => {
    const content = vi.fn(() => [into('head', 'css'), b('lib')]);
    const widget = [first('k', content), '[use]'];
    expect(await run([take('head'), take('a'), '|', widget, give('a', widget)])).toBe(
      'css<b>lib</b>[use]|[use]',
    );
    expect(content).toHaveBeenCalledTimes(1);
    expect(await run([give('a', first('k', 1)), '|', first('k', 2), take('a')])).toBe('|2');
  });

  test('a once in moved output moves with it', async () => {
    const chart = first('chart', [first('lib', '[lib]'), '[chart]']);
    expect(await run([take('a'), '|', first('lib', '[lib]'), chart, give('a', chart)])).toBe(
      '[lib][chart]|',
    );
  });

  test('output does not move to where a parser would read it otherwise', async () => {
    const text = first('k', 'a>b');
    expect(await run([() => p(take('a')), () => style(text), give('a', text)])).toBe(
      '<p>a&gt;b</p><style></style>',
    );
  });

  test('below a wait, only the first call in the page runs', async () => {
    const [above, below] = [vi.fn(() => 'above'), vi.fn()];
    expect(await run([later(first('k', above)), '|', first('k', below)])).toBe('above|');
    expect([above, below].map(({ mock }) => mock.calls.length)).toEqual([1, 0]);
  });

  test('a wait that was undone delays no once', async () => {
    const undone = () => {
      try {
        div(later('x'), Symbol());
      } catch {}
    };
    expect(await run([take('a'), undone, first('k', give('a', 1)), later('.')])).toBe('1.');
  });

  test('a wait that replace drops is aborted, and holds up nothing', async () => {
    let signal;
    const endless = () =>
      defer((given) => {
        signal = given;
        return gate();
      }, p);
    const seen = () => `${signal.aborted}`;
    const page = [give('t', endless), later(give('t', 'T', REPLACE)), later(seen, 3), take('t')];
    expect(await run(page)).toBe('trueT');
  });

  test('an endless iterator ends at maxBytes', async () => {
    function* endless(text) {
      for (;;) yield text;
    }
    for (const text of ['x', '']) {
      const page = [take('a'), give('a', endless(text))];
      await expect(run(page, { maxBytes: 100_000 })).rejects.toMatchObject({ code: 'MAX_BYTES' });
    }
    expect(await run([take('a'), take('a'), give('a', [1, 2].values())])).toBe('1212');
  });

  test('a once inside one that is displaced passes to the next call', async () => {
    const page = [later(first('a', 'A')), first('a', first('b', 'lost')), first('b', 'B')];
    expect(await run(page)).toBe('AB');
  });

  test('calls that displace each other come to an end', async () => {
    const page = [
      take('o'),
      first('a', give('o', first('b', 'b'))),
      first('b', give('o', first('a', 'a'))),
      first('c', give('o', first('c', 'never'))),
    ];
    expect(await run(page)).toBe('');
  });

  test.each([
    [1, 3],
    [3, 1],
  ])('replace and keys go by the page, when waits take %i and %i turns', async (one, two) => {
    const both = (above, below) => run([later(above, one), later(below, two), take('t')]);
    expect(await both(give('t', 'layout'), give('t', 'page', REPLACE))).toBe('page');
    expect(await both(give('t', 1, REPLACE), give('t', 2))).toBe('12');
    expect(await both(give('t', 1, { key: 'k' }), give('t', 2, { key: 'k' }))).toBe('1');
    const keyed = [give('t', 1, { key: 'k' }), give('t', 2)];
    expect(await both(keyed, give('t', 3, { key: 'k', replace: true }))).toBe('23');
  });

  test('a key counts again after a replace that came late', async () => {
    const keyed = (text) => give('t', text, { key: 'k' });
    expect(await run([keyed(1), later(give('t', 2, REPLACE)), keyed(3), take('t')])).toBe('23');
  });

  test('content that is replaced takes its calls and its waits with it', async () => {
    const lost = [give('u', 'lost'), first('k', 'lost'), () => defer(gate(), p)];
    const page = [
      give('t', lost),
      later(give('t', 'T', REPLACE)),
      take('t'),
      take('u'),
      first('k', 'K'),
    ];
    expect(await run(page)).toBe('TK');
  });

  test('a wait that prints nothing is no content', async () => {
    const page = [
      give('a', [later(null), () => each([], p)]),
      take('a', 'none'),
      take('a', null, WRAPPED),
    ];
    expect(await run(page)).toBe('none');
  });

  test('a groom can give to an outlet above it, though it holds a once', async () => {
    const heading = myTag({ groom: ({ html }) => void into('contents', html) });
    expect(await run([take('contents'), () => heading(first('k', 'x'))])).toBe('x<div>x</div>');
  });
});

test('a once below a wait gives to an outlet above it, unless a stream has sent that', async () => {
  const widget = first('k', [give('css', 'a>b'), 'w']);
  const page = [() => style(take('css', 'none')), later(widget), '|', widget];
  expect(await renderAsync(page)).toBe('<style>a>b</style>w|');
  await expect(textOf(renderStream(page))).rejects.toMatchObject({
    code: 'OUTLET_SENT',
    message: expect.stringContaining('give into() a key'),
  });
});

test('a groom runs once, on all that its outlets get', async () => {
  const groom = vi.fn((element) => (element.html = element.html.toUpperCase()));
  const page = [() => myTag({ groom })(take('a')), later(first('k', give('a', 'x')))];
  expect(await renderAsync(page)).toBe('<div>X</div>');
  expect(groom).toHaveBeenCalledTimes(1);
});

test('a once in a swap does not hold up the page', async () => {
  const widget = [first('k', '[lib]'), '[use]'];
  const next = chunksOf(
    renderStream(() => div(() => defer(gate(), () => widget, { fallback: '…' }), widget)),
  );
  expect(await next()).toContain('[lib][use]</div>');
  await next.cancel();
});

test.each([undefined, null, false, [], () => {}, first('k', null)])(
  '%s leaves the fallback',
  (content) => {
    expect(render([() => title(take('t', 'Site')), give('t', content)])).toBe(
      '<title>Site</title>',
    );
  },
);

test('an empty string prints nothing in place of the fallback', () => {
  expect(render([take('t', 'Site', WRAPPED), give('t', '')])).toBe('');
});

test('around wraps content and fallbacks, and decides how they are escaped', () => {
  expect(render([take('a', undefined, WRAPPED), give('a', 1), give('a', 2)])).toBe(
    '<aside>12</aside>',
  );
  expect(render(take('a', 'none', WRAPPED))).toBe('<aside>none</aside>');
  expect(render(take('a', undefined, WRAPPED))).toBe('');
  const inScript = [take('a', null, { around: script }), give('a', 'x')];
  expect(thrown(() => render(inScript)).code).toBe('UNTRUSTED_CODE');
  for (const options of [{ around: 'aside' }, { arround: aside }])
    expect(thrown(() => render(take('a', null, options))).code).toBe('INVALID_OPTION');
});

test('a wrapper that is left out loses no once, and its content still gives', () => {
  const icons = first('k', 'K');
  const around = (content) => aside(icons, content);
  const page = [take('head'), take('a', null, { around }), give('a', give('head', 'css')), icons];
  expect(render(page)).toBe('cssK');
});

test.each([
  ['into above its outlet', give('js', 'x', { orHere: true }), '<p>Price</p>x'],
  ['a once that prints', first('new', 'x'), '<p>xPrice</p>'],
  ['a once that does not', first('k', 'x'), '<p>Price</p>'],
  ['a cached once', () => cached('k', first('k', 'x'), { store: new Map() }), '<p>Price</p>'],
])('a block keeps the text that it returns after %s', (_, call, expected) => {
  const store = new Map();
  const price = () =>
    p(() => {
      call();
      return 'Price';
    });
  for (const block of [price, ...Array(2).fill(() => cached('price', price, { store }))])
    expect(render([first('k', null), block, take('js')])).toBe(expected);
});

test('a once that prints nothing may stand in a void element', () => {
  expect(render([take('a'), () => img(first('k', give('a', 1)))])).toBe('1<img>');
});

test('a once below an outlet is indented as its content is', () => {
  const around = (inner) => [take('a'), () => head(inner, () => meta(), inner)];
  expect(render(around(first('k', () => link())), { indent: true })).toBe(
    '\n<head>\n  <link>\n  <meta>\n</head>',
  );
});

test('a captured slot is printed once, with its calls', () => {
  const content = vi.fn(() => [once('k', () => b('once')), into('a', 1)]);
  const page = () => {
    outlet('a');
    const captured = capture(content);
    if (String(captured)) div(captured);
  };
  expect(render(page)).toBe('1<div><b>once</b></div>');
  expect(content).toHaveBeenCalledTimes(1);
});

describe('replace in given content', () => {
  const replace = (key) => () => into('a', 'x', { key, replace: true });
  test.each([
    ['directly', () => into('a', replace())],
    ['by its key', () => into('a', replace('k'), { key: 'k' })],
    ['after a wait', () => into('a', () => defer(Promise.resolve(), replace()))],
    ['through another outlet', () => [into('a', () => outlet('b')), into('b', replace())]],
  ])('%s is refused', async (_, calls) => {
    await expect(renderAsync([() => outlet('a'), calls])).rejects.toMatchObject({
      code: 'INVALID_CONTENT',
      message: expect.stringContaining('cannot replace'),
    });
  });
});

test('many cached blocks with a once that has printed take linear time', () => {
  const store = { get() {}, set() {} };
  const html = render(() => {
    once('k', 'x');
    for (let row = 0; row < 25_000; row++) cached(row, () => once('k', 'x'), { store });
  });
  expect(html).toBe('x');
}, 15_000);

test('a once that is sent does not print again, and a cache still learns of a later call', async () => {
  const store = new Map();
  const give = () => once('k', () => b('x'));
  const keep = () => cached('c', give, { store });
  const page = () => {
    defer(after(1), give);
    defer(after(6), () => [give, keep, () => capture(give)]);
  };
  expect(await textOf(renderStream(page))).toBe('<b>x</b>');
  expect(render(keep)).toBe('<b>x</b>');
});

test('a circle through another outlet and a wait is refused', async () => {
  const page = [take('a'), take('a'), take('b'), give('b', give('a', later(take('b'))))];
  await expect(renderAsync(page)).rejects.toMatchObject({ code: 'INVALID_CONTENT' });
});
