// Whatever `each` is given is closed, however the render ends.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import {
  cached,
  capture,
  defer,
  each,
  fragment,
  myTag,
  print,
  render,
  renderAsync,
  renderStream,
} from 'caribou';
import { div, li, p } from 'caribou/html';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { PROPERTY_RUNS } from '../support/hostile.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

function boom() {
  throw new Error('boom');
}

function attempt(block) {
  try {
    div(block);
  } catch {
    print('caught');
  }
}

/** Each is open from the start, never gives an item, and calls `onClose`. */
const STALLED = {
  'an iterator': (onClose) => ({
    [Symbol.asyncIterator]() {
      return this;
    },
    next: gate,
    return: onClose,
  }),
  'a Web stream': (onClose) => new ReadableStream({ cancel: onClose }),
  'a Node stream': (onClose) => new Readable({ read() {} }).on('close', onClose),
};

const WAYS_OUT = {
  'a throw in the same pass': (list) => rejected(renderAsync([list, boom])),
  'a throw in a stream': (list) => rejected(textOf(renderStream(() => div(list, boom)))),
  'a throw that is caught': (list) => renderAsync(() => attempt([list, boom])),
  'a throw in a deferred block': (list) =>
    rejected(renderAsync(() => defer(turn(), () => [list, boom]))),
  'a throw in a row': (list) => rejected(renderAsync(() => each([1], () => [list, boom]))),
  'a throw after cached content': (list) =>
    rejected(renderAsync([() => cached('list', list, { store: new Map() }), boom])),
  'another wait’s failure': (list) => rejected(renderAsync([list, () => defer(turn(), boom)])),
  maxBytes: (list) => rejected(renderAsync([list, 'long'], { maxBytes: 2 })),
  'a timeout': (list) => rejected(renderAsync(list, { timeout: 1 })),
  'an abort': (list) => rejected(renderAsync(list, { signal: AbortSignal.timeout(1) })),
  'an abort in the first pass': (list) => {
    const controller = new AbortController();
    return rejected(renderAsync([list, () => controller.abort()], { signal: controller.signal }));
  },
  'an abort in a deferred block': (list) => {
    const controller = new AbortController();
    const page = () => defer(turn(), () => [() => controller.abort(), list]);
    return rejected(renderAsync(page, { signal: controller.signal }));
  },
  'a cancel before any read': (list) => renderStream(list).cancel(),
  'a cancel after a read': async (list) => {
    const next = chunksOf(renderStream(['a', list]));
    await next();
    await next.cancel();
  },
  'a refusal by render': (list) => thrown(() => render(list)),
  'a refusal by capture': (list) => rejected(renderAsync(() => capture(list))),
  'a refusal by a fallback': (list) =>
    rejected(textOf(renderStream(() => defer(gate(), p, { fallback: list })))),
  'a fragment beside it': (list) =>
    thrown(() => render([list, () => fragment('a', 1)], { fragment: 'a' })),
};

describe.each(Object.entries(STALLED))('%s is closed once', (_, open) => {
  test.each(Object.entries(WAYS_OUT))('after %s', async (_, run) => {
    const onClose = vi.fn();
    await run(() => each(open(onClose), (item) => li(item)));
    await turn();
    expect(onClose).toHaveBeenCalledTimes(1);
  });

  test('if it comes after the render has ended', async () => {
    const [onClose, late] = [vi.fn(), gate()];
    await renderStream(() => each(() => late, li)).cancel();
    late.resolve(open(onClose));
    await turn();
    expect(onClose).toHaveBeenCalledTimes(1);
  });

  test('if the other arguments are wrong', async () => {
    const onClose = vi.fn();
    await rejected(renderAsync(() => each(open(onClose), 'no block')));
    await turn();
    expect(onClose).toHaveBeenCalledTimes(1);
  });
});

test('a generator that was begun, and a cursor that was not, run their clean-up', async () => {
  const closed = [];
  function* rows() {
    try {
      yield* [1, 2];
    } finally {
      closed.push('generator');
    }
  }
  const begun = rows();
  begun.next();
  const cursor = {
    async *[Symbol.asyncIterator]() {},
    [Symbol.asyncDispose]: async () => closed.push('cursor'),
  };
  await rejected(renderAsync(() => [each(begun, li), each(cursor, li), boom()]));
  expect(closed).toEqual(['generator', 'cursor']);
});

test('a source that fails to close hides nothing', async () => {
  const file = createReadStream(new URL('missing', import.meta.url));
  const page = () => [each(STALLED['an iterator'](JSON.parse), li), each(file, li), boom()];
  await expect(renderAsync(page)).rejects.toThrow('boom');
  await new Promise((resolve) => file.on('close', resolve));
});

test('a source in dropped output can still be printed elsewhere', async () => {
  const stream = new Response('ab').body;
  const list = () => each(stream, (bytes) => String.fromCharCode(...bytes));
  expect(await renderAsync(() => [attempt([list, boom]), defer(turn(), list)])).toBe('caughtab');
  expect(stream.locked).toBe(false);
});

const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.record({
      kind: fc.constantFrom(
        ...['each', 'each', 'each', 'lazy', 'defer', 'swap', 'attempt', 'attempt'],
        ...['cached', 'groom', 'fragment', 'throw'],
      ),
      variant: fc.nat(5),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), tie('nodes'), tie('nodes')),
    }),
    { maxLength: 3 },
  ),
}));

/** Two items, or one and a failure. It counts as closed once it has ended, failed or been closed. */
function counted(variant, count) {
  const items = [1, 2];
  const id = count.opened++;
  const close = () => void count.closed.add(id);
  const take = async () => {
    await turn();
    if (variant > 3 && items.length === 1) boom(close());
    return items.shift() ?? close();
  };
  if (variant % 3 === 0) {
    const read = () =>
      take().then(
        (item) => stream.push(item ?? null),
        (error) => stream.destroy(error),
      );
    const stream = new Readable({ objectMode: true, highWaterMark: 0, read });
    return stream.on('close', close);
  }
  if (variant % 3 === 1) {
    const pull = (to) => take().then((item) => (item ? to.enqueue(item) : to.close()));
    return new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 });
  }
  const next = () => take().then((value) => ({ value, done: !value }));
  return { [Symbol.asyncIterator]: () => ({ next, return: close }) };
}

function template(tree, count) {
  return tree.map(({ kind, variant, children }) => {
    const inner = template(children, count);
    const open = () => counted(variant, count);
    return {
      each: () => each(open(), () => inner, variant % 2 ? { error: 'failed' } : {}),
      lazy: () =>
        each(
          () => turn().then(open),
          () => inner,
        ),
      defer: () => defer(turn(), () => inner),
      swap: () => defer(turn, () => inner, { fallback: variant ? 'wait' : inner }),
      attempt: () => attempt(variant % 2 ? inner : [inner, boom]),
      cached: () => cached('key', inner, { store: new Map() }),
      groom: () => myTag({ groom: variant ? () => {} : boom })(inner),
      fragment: () => fragment('part', inner),
      throw: boom,
    }[kind];
  });
}

test('opened sources equal closed ones under random failures', async () => {
  const runs = {
    render: async (page, options) => render(page, options),
    whole: renderAsync,
    stream: (page, options) => textOf(renderStream(page, options)),
    async cancel(page, options) {
      const next = chunksOf(renderStream(['a', page], options));
      await next().then(next).finally(next.cancel);
    },
    abort(page, options) {
      const controller = new AbortController();
      turn()
        .then(turn)
        .then(() => controller.abort());
      return renderAsync(page, { ...options, signal: controller.signal });
    },
  };
  const options = fc.constantFrom({}, {}, { fragment: 'part' }, { maxBytes: 20 });
  let opened = 0;
  await fc.assert(
    fc.asyncProperty(nodes, fc.constantFrom(...Object.keys(runs)), options, async (...given) => {
      const [tree, run, option] = given;
      const count = { opened: 0, closed: new Set() };
      await runs[run](template(tree, count), option).catch(() => {});
      await turn().then(turn);
      expect(count.closed.size).toBe(count.opened);
      opened += count.opened;
    }),
    PROPERTY_RUNS,
  );
  expect(opened).toBeGreaterThan(200);
});
