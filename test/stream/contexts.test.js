import { createContext, defer, each, render, renderAsync } from 'caribou';
import { p } from 'caribou/html';
import { expect, test } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { turn } from '../support/streams.js';

const currency = createContext('USD');
const inEuros = (content) => renderAsync(() => currency.provide('EUR', content));
const REFUSED = { code: 'OUTSIDE_RENDER', message: expect.stringContaining('Call it in a block') };

test('get() gives the default only in a render', () => {
  expect(thrown(currency.get)).toMatchObject(REFUSED);
  expect(render(() => p(currency.get()))).toBe('<p>USD</p>');
  expect(thrown(currency.get)).toMatchObject(REFUSED);
});

async function* early() {
  yield currency.get();
}
async function* late() {
  await turn();
  yield currency.get();
}
function* lazy() {
  yield currency.get();
}

test.each([
  ['a source function', () => defer(async () => currency.get(), p)],
  ['the block of a wait', () => defer(turn(), () => p(currency.get()))],
  ['an error block', () => defer(Promise.reject(), p, { error: () => p(currency.get()) })],
  ['a generator function', () => each(early, (code) => p(code))],
  ['a generator', () => each(early(), (code) => p(code))],
  ['a synchronous generator', () => each(lazy(), (code) => p(code))],
])('get() in %s gives the provided value', async (_, content) => {
  expect(await inEuros(content)).toBe('<p>EUR</p>');
});

test.each([
  ['a source function', () => defer(() => turn().then(currency.get), p)],
  ['a promise', () => defer(turn().then(currency.get), p)],
  ['a generator', () => each(late, p)],
])('get() after an await in %s is refused', async (_, content) => {
  expect(await rejected(inEuros(content))).toMatchObject(REFUSED);
});
