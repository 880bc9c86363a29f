import { caribou as forFastify } from 'caribou/fastify';
import fastify from 'fastify';
import { beforeAll, describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { view, viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';
import { serve } from './serve.js';

let views;
beforeAll(async () => {
  ({ views } = await viewsWith(view('page', 'br()')));
});

describe.each(FRAMEWORKS)('%s', (_, makeServer) => {
  test.each([
    [{ refesh: true }, 'Did you mean refresh?'],
    [{ baseURL: '/' }, 'Did you mean baseUrl?'],
    [{ dev: true }, 'Give it to loadViews and loadAssets'],
    [{ nonce: 'abcd' }, 'nonce must be a function'],
    [{ onError: true }, 'onError must be a function'],
    [{ baseUrl: 1 }, 'baseUrl must be a string or a function'],
  ])('the adapter refuses %j', async (options, message) => {
    await expect(async () => makeServer({ views, options })).rejects.toThrow(message);
  });

  test.each([[{ steam: true }], [{ context: {} }], ['main']])(
    'a page refuses %j',
    async (pageOptions) => {
      const answer = () => ({ name: 'page', pageOptions, status: 200, headers: {} });
      const origin = await serve(await makeServer({ views, answer, locals: () => ({}) }));
      expect((await send(`${origin}/shop/page`)).text).toBe('handled INVALID_OPTION');
    },
  );
});

test("Fastify's own options pass, and a page's error names the near option", async () => {
  const app = fastify()
    .register(forFastify, { views, logLevel: 'warn' })
    .get('/', (_request, reply) => reply.view('page', {}, { layuot: false }));
  expect((await send(await serve(app))).text).toContain('Did you mean layout?');
});
