import { attr, render } from 'caribou';
import { a } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

test('attr sets several pairs, in order', () => {
  const html = render(() => a(() => attr('class', 'a', 'style', 'b', '+class', 'c', 'id', null)));
  expect(html).toBe('<a class="a c" style="b"></a>');
});

test.each([
  [['id', 'a', 'title'], 'INVALID_ATTRIBUTE'],
  [['class', 'a', {}, 'b'], 'INVALID_NAME'],
  [['id', 'a', 'onclick', 'f()'], 'UNTRUSTED_CODE'],
])('attr refuses %j', (args, code) => {
  expect(thrown(() => render(() => a(() => attr(...args)))).code).toBe(code);
});

test('any attribute is a live set, and still reads as text', () => {
  const html = render(() =>
    a({ rel: 'me next' }, (attrs) => {
      const { rel, part } = attrs.$tokens;
      rel.noopener = true;
      delete rel.me;
      part.label = true;
      expect([attrs.rel, `${rel}`, attrs.title]).toEqual([
        'next noopener',
        'next noopener',
        undefined,
      ]);
      expect([{ ...rel }, rel.me, 'next' in rel]).toEqual([
        { next: true, noopener: true },
        false,
        true,
      ]);
      expect(Object.keys(attrs)).toEqual(['rel', 'part']);
    }),
  );
  expect(html).toBe('<a rel="next noopener" part="label"></a>');
});

test('style is a live set of declarations', () => {
  render(() =>
    a({ style: 'top: 0; left: 0' }, (attrs) => {
      const { style } = attrs.$tokens;
      style.fontSize = '2em';
      style.left = false;
      style.color = 'red;position:fixed';
      expect(attrs.style).toBe('top: 0;font-size:2em');
      expect([{ ...style }, style.fontSize]).toEqual([{ top: '0', 'font-size': '2em' }, '2em']);
      expect(thrown(() => Reflect.set(style, 'top', true)).code).toBe('INVALID_ATTRIBUTE');
    }),
  );
});

test('elements with the same tokens do not share a change', () => {
  const html = render(() => {
    for (const token of ['x', 'y']) a({ class: 'a  a' }, () => attr('+class', token));
  });
  expect(html).toBe('<a class="a x"></a><a class="a y"></a>');
});
