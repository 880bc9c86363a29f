import { Template } from 'caribou';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROPERTY_RUNS } from '../support/hostile.js';

function byUrl(path, query) {
  const url = new URL(`http://host/${path}`);
  const added = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat())
      if (value != null) added.append(name, value instanceof Date ? value.toJSON() : value);
  }
  if (added.size) url.search += `${url.search ? '&' : ''}${added}`;
  return url.pathname.replace(/^\/+/, '/') + url.search + url.hash;
}

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const piece = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom('/', '/', '.', '..', '%2e', '%2E', '%', 'a', 'B7') },
  fc.constantFrom(...ASCII, 'é', '😀', '\ud800'),
);
const text = fc.string({ unit: piece, maxLength: 7 });
const value = fc.oneof(text, fc.double(), fc.constantFrom(true, null, undefined, new Date(0)));
const query = fc.dictionary(text, fc.oneof(value, fc.array(value, { maxLength: 3 })), {
  maxKeys: 3,
});
const page = new Template();

test('uriFor gives what URL and URLSearchParams would', () => {
  fc.assert(
    fc.property(text, query, (path, values) => page.uriFor(path, values) === byUrl(path, values)),
    { ...PROPERTY_RUNS, numRuns: 5000 },
  );
});

test('and does so for each ASCII character, wherever it stands', () => {
  for (const each of ASCII) {
    const values = { [each]: each };
    for (const path of [each, `/a${each}b`, `${each}/a`, `a/${each}`, `/c${each}/..`])
      expect(page.uriFor(path, values)).toBe(byUrl(path, values));
  }
});

test('what has no text is refused, in place of a link to nowhere', () => {
  expect(() => page.uriFor(undefined)).toThrow(/path must be text, not undefined/);
  expect(() => page.uriFor('/a', { user: { id: 1 } })).toThrow(/parameter user must be text/);
  for (const wrong of ['b=1', new Map([['b', 1]]), [['b', 1]]])
    expect(() => page.uriFor('/a', wrong)).toThrow(/query must be an object or URLSearchParams/);
});
