import assert from 'node:assert/strict';
import { audit } from 'caribou/audit';
import { test } from 'vitest';
import { origin, views } from './site.ts';

const sign = (form: Record<string, string>, from = origin) =>
  fetch(`${origin}/guestbook`, {
    method: 'POST',
    headers: { origin: from },
    body: new URLSearchParams(form),
  });

test('the home page is found, and an unknown one is not', async () => {
  assert.equal((await fetch(origin)).status, 200);
  assert.equal((await fetch(`${origin}/nowhere`)).status, 404);
});

test('a wrong form comes back with what was typed', async () => {
  const response = await sign({ name: '', message: 'Hello' });
  assert.equal(response.status, 422);
  assert.match(await response.text(), /Enter your name.*>Hello<\/textarea>/s);
});

test('an entry is shown as text', async () => {
  const response = await sign({ name: 'Ada', message: '<b>Hello</b>' });
  assert.match(await response.text(), /&lt;b&gt;Hello/);
});

test('a form that is sent twice is stored once', async () => {
  const form = { name: 'Ada', message: 'Only once', formId: crypto.randomUUID() };
  await sign(form);
  const response = await sign(form);
  assert.equal((await response.text()).match(/Only once/g)?.length, 1);
});

test('a form from another site is refused', async () => {
  const response = await sign({ name: 'Ada', message: 'Hello' }, 'https://other.example');
  assert.equal(response.status, 403);
});

test('the pages pass the audit', async () => {
  const errors = { name: 'Enter your name.' };
  assert.deepEqual(await audit(views.block('home')), []);
  assert.deepEqual(await audit(views.block('guestbook', { entries: [], errors })), []);
  assert.deepEqual(await audit(views.block('not-found')), []);
});
