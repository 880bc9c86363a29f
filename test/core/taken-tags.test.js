// A tag that has left the tape, by being sent, undone or left out.
import { attr, defer, fragment, print, render, renderAsync } from 'caribou';
import { div, p } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test('one that was undone keeps its own attributes, in a later render too', () => {
  let kept;
  const failing = (attrs) => {
    kept = attrs;
    throw new Error('undone');
  };
  expect(() => render(() => div({ id: 'own' }, failing))).toThrow('undone');
  expect(render(() => p({ id: 'other' }, () => kept.id))).toBe('<p id="other">own</p>');
  expect(thrown(() => render(() => p(() => Reflect.set(kept, 'id', 'x')))).code).toBe(
    'ATTRIBUTES_SENT',
  );
});

test('one outside the fragment can be read after a wait', async () => {
  const later = () => print(attr('id'));
  const page = () => div({ id: 'own' }, () => fragment('a', () => defer(Promise.resolve(), later)));
  expect(await renderAsync(page, { fragment: 'a' })).toBe('own');
});

test('an attribute that was removed does not count towards maxBytes', () => {
  const page = () =>
    div({ title: 'x'.repeat(50) }, () => {
      attr('title', null);
      print('y'.repeat(89));
    });
  expect(render(page, { maxBytes: 100 })).toHaveLength(100);
  expect(thrown(() => render(page, { maxBytes: 99 })).code).toBe('MAX_BYTES');
  expect(() => print('outside')).toThrow('render');
});
