import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../support/http.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';

let views;
beforeAll(async () => {
  ({ views } = await viewsWith({
    ...view(
      'slow',
      "h1('head'); fragment('part', () => defer(props.load, (data) =>\n  p(data.text)))",
    ),
    ...view('headless', 'defer(props.load, p)'),
    ...view('rows', 'each(props.rows, (n) => p(n))'),
  }));
});

const load = () => turn().then(() => ({ text: 'é' }));

test('views wait, stream and render fragments, and a late error names its line', async () => {
  expect(await views.render('slow', { load })).toBe('<h1>head</h1><p>é</p>');
  expect(
    await textOf(await views.render('slow', { load }, { stream: true, fragment: 'part' })),
  ).toBe('<p>é</p>');
  await expect(views.render('slow', { load: () => null })).rejects.toThrow(
    /in template page\n {2}at \S+page\.bou:2:10/,
  );
});

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  async function start(name, props, pageOptions, setUp) {
    const answer = () => ({
      name,
      props,
      pageOptions,
      status: 200,
      headers: { 'cache-control': 'private' },
    });
    const onError = vi.fn();
    const { origin, close } = await listen(
      await makeServer({ views, answer, locals: () => ({}), options: { onError }, ...setUp }),
    );
    onTestFinished(close);
    return { onError, get: (init) => fetch(`${origin}/shop/page`, init) };
  }

  test('waits for the data when not streaming', async () => {
    const response = await (await start('slow', { load }, { fragment: 'part' })).get();
    expect([response.headers.get('content-length'), await response.text()]).toEqual([
      '9',
      '<p>é</p>',
    ]);
  });

  test.each([false, true])('sends the head first (compression %s)', async (compress) => {
    const data = gate();
    const response = await (
      await start('slow', { load: data }, { stream: true }, { compress })
    ).get();
    const next = chunksOf(response.body);
    expect(await next()).toBe('<h1>head</h1>');
    expect(response.headers.get('cache-control')).toContain('private');
    expect(response.headers.get('content-type')).toBe('text/html; charset=utf-8');
    data.resolve({ text: 'body' });
    expect([await next(), await next()]).toEqual(['<p>body</p>', undefined]);
  });

  test.each([false, true])(
    'hands an error before the first byte to the framework (stream %s)',
    async (stream) => {
      const fails = () =>
        turn().then(() => Promise.reject(Object.assign(new Error('down'), { code: 'DOWN' })));
      const response = await (await start('headless', { load: fails }, { stream })).get();
      expect([response.status, await response.text()]).toEqual([500, 'handled DOWN']);
    },
  );

  test.each([
    ['at once', (data) => data.reject(new Error('late')), () => {}],
    ['later', () => {}, (data) => data.reject(new Error('late'))],
  ])(
    'aborts the connection for an error after the first byte, %s',
    async (_when, onLoad, onHead) => {
      const data = gate();
      const slow = () =>
        turn()
          .then(() => onLoad(data))
          .then(() => data);
      const { get, onError } = await start('slow', { load: slow }, { stream: true });
      const reading = get().then((response) => {
        onHead(data);
        return response.text();
      });
      await expect(reading).rejects.toThrow();
      expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['late']);
    },
  );

  test.each([false, true])('aborts the work when the client leaves (stream %s)', async (stream) => {
    const [started, aborted] = [gate(), gate()];
    const waits = (signal) => {
      signal.onabort = () => aborted.resolve(signal.reason.name);
      started.resolve();
      return gate();
    };
    const { get, onError } = await start('slow', { load: waits }, { stream });
    const controller = new AbortController();
    const reading = get({ signal: controller.signal }).then((response) => response.text());
    await started;
    controller.abort();
    await expect(reading).rejects.toThrow();
    expect(await aborted).toBe('AbortError');
    await turn();
    expect(onError).not.toHaveBeenCalled();
  });

  test('closes an endless list when the client leaves', async () => {
    const closed = gate();
    function* rows() {
      try {
        for (;;) yield 'row';
      } finally {
        closed.resolve(true);
      }
    }
    const next = chunksOf((await (await start('rows', { rows }, { stream: true })).get()).body);
    expect(await next()).toMatch(/^<p>row/);
    await next.cancel();
    expect(await closed).toBe(true);
  });
});
