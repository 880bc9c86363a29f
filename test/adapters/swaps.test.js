import { beforeAll, describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

const VARY = 'HX-Request, HX-History-Restore-Request, Turbo-Frame, X-Turbo-Request-Id';
const IN_ORDER = '<h1>head</h1><p>data</p>';

let views;
beforeAll(async () => {
  const page = "h1('head'); defer(props.load, (data) => p(data), { fallback: 'loading' })";
  ({ views } = await viewsWith(view('slow', page)));
});

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  async function get(requestHeaders, pageOptions, headers = {}) {
    const answer = () => ({
      name: 'slow',
      props: {
        load: () =>
          turn()
            .then(turn)
            .then(() => 'data'),
      },
      pageOptions: { stream: true, ...pageOptions },
      status: 200,
      headers,
    });
    const origin = await serve(await makeServer({ views, answer, locals: () => ({}) }));
    const response = await send(`${origin}/shop/page`, { headers: requestHeaders });
    return { text: response.text, vary: response.headers.vary };
  }

  test('a browser gets the fallback', async () => {
    expect(await get({})).toEqual({ text: expect.stringContaining('loading'), vary: VARY });
  });

  test.each(VARY.split(', '))('a request with %s gets the page in order', async (name) => {
    expect(await get({ [name]: 'true' })).toEqual({ text: IN_ORDER, vary: VARY });
  });

  test('nothing varies if the handler chose, or does not stream', async () => {
    expect(await get({ 'hx-request': 'true' }, { swaps: true })).toEqual({
      text: expect.stringContaining('loading'),
    });
    expect(await get({}, { swaps: false })).toEqual({ text: IN_ORDER });
    expect(await get({}, { stream: false })).toEqual({ text: IN_ORDER });
  });

  test.each([
    ['Cookie, hx-request', VARY.replace('HX-Request', 'Cookie, hx-request')],
    ['*', '*'],
  ])('adds to the handler’s Vary: %s', async (vary, expected) => {
    expect((await get({}, {}, { vary })).vary).toBe(expected);
  });
});
