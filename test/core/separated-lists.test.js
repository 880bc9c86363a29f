import { attr, render, renderTag } from 'caribou';
import { img, input, link } from 'caribou/html';
import { html } from 'property-information';
import { describe, expect, test } from 'vitest';
import { WAYS } from '../support/attribute-ways.jsx';
import { tree } from '../support/html.js';

const written = (block) => Object.values(tree(render(block))[0].attrs)[0];

describe.each(WAYS)('an array %s', (_, print) => {
  test.each([
    ['input', 'accept', [['a/b', 'c/d'], false, { '.e': true, '.f': true }], 'a/b, c/d, .e, .f'],
    ['img', 'srcset', [['a.png', '1x'], 'b.png 2x'], 'a.png 1x, b.png 2x'],
    ['img', 'sizes', ['(width < 9em) 1em', '2em'], '(width < 9em) 1em, 2em'],
    ['link', 'sizes', ['16x16', '32x32'], '16x16 32x32'],
    ['link', 'imagesizes', ['(color) 1em', '2em'], '(color) 1em, 2em'],
    ['link', 'media', ['screen', 'print'], 'screen, print'],
    ['area', 'coords', [0, 0, [5, 5]], '0,0,5,5'],
    ['iframe', 'allow', ["camera 'self'", 'fullscreen'], "camera 'self'; fullscreen"],
    ['x-y', 'exportparts', ['a', 'b: c'], 'a, b: c'],
    ['animate', 'values', [0, 1, 0], '0; 1; 0'],
    ['feColorMatrix', 'values', [0, 1, 0], '0 1 0'],
    ['x-y', 'media', ['a', 'b'], 'a b'],
    ['animate', 'keySplines', ['0 0 1 1', [0.5, 0, 0.5, 1]], '0 0 1 1; 0.5 0 0.5 1'],
    ['animateMotion', 'keySplines', [0, 0, 1, 1, 0, 0, 1, 1], '0 0 1 1; 0 0 1 1'],
    ['text', 'font-family', ['Open Sans', 'serif'], 'Open Sans, serif'],
    ['rect', 'cursor', ['url(a.png) 1 1', 'pointer'], 'url(a.png) 1 1, pointer'],
    ['rect', 'mask', ['url(#a)', 'url(#b)'], 'url(#a), url(#b)'],
    ['x-y', 'mask', ['a', 'b'], 'a b'],
    // Text that can only continue an item.
    ['link', 'media', ['only', 'screen', 'and (color)'], 'only screen and (color)'],
    ['img', 'sizes', ['(color)', '1em'], '(color) 1em'],
    ['img', 'sizes', ['(color) 1em,', '2em'], '(color) 1em, 2em'],
    [
      'iframe',
      'allow',
      ['camera', "'self'", 'https://a.test;', 'usb'],
      "camera 'self' https://a.test; usb",
    ],
  ])('on %s %s: %j', (element, name, value, expected) => {
    expect(written(() => print(element, { [name]: value }))).toBe(expected);
  });

  test.each([
    ['input', 'value', { type: 'email', multiple: true }, ['a@x', ['b@x', 'c@x']], 'a@x,b@x,c@x'],
    ['input', 'value', { type: 'text' }, ['a', 'b'], 'a b'],
    ['meta', 'content', { name: 'keywords' }, ['red deer', 'elk'], 'red deer, elk'],
    ['meta', 'content', { name: 'Viewport' }, ['width=9', 'height=9'], 'width=9, height=9'],
    ['meta', 'content', { name: 'color-scheme' }, ['light', 'dark'], 'light dark'],
    [
      'meta',
      'content',
      { 'http-equiv': 'Content-Security-Policy' },
      [['img-src', '*'], "script-src 'self'"],
      "img-src *; script-src 'self'",
    ],
    ['meta', 'content', { 'http-equiv': 'refresh' }, [5, 'url=/a'], '5; url=/a'],
    [
      'meta',
      'content',
      { 'http-equiv': 'refresh' },
      [5, 'url=javascript:go()'],
      'about:invalid#unsafe-url',
    ],
  ])('on %s %s, before or after %j: %j', (element, name, others, value, expected) => {
    for (const given of [
      { ...others, [name]: value },
      { [name]: value, ...others },
    ])
      expect(tree(render(() => print(element, given)))[0].attrs[name]).toBe(expected);
  });
});

test('the lists of property-information have its separators', () => {
  const lists = Object.values(html.property).filter(
    (each) => each.commaSeparated || each.spaceSeparated,
  );
  expect(lists.length).toBeGreaterThan(20);
  for (const { attribute, commaSeparated } of lists) {
    const text = written(() => renderTag('area', null, { attr: { [attribute]: [1, 2] } }));
    expect(text, attribute).toMatch(commaSeparated ? /^1, ?2$/ : /^1 2$/);
  }
});

test.each([
  ['input', 'a/b,c/d', '+accept', 'e/f', 'a/b, c/d, e/f'],
  ['input', 'a/b,c/d', '+accept', ['c/d', 'e/f,g/h'], 'a/b, c/d, e/f, g/h'],
  ['input', 'a/b,c/d', '+accept', { 'a/b': false, '.e': true }, 'c/d, .e'],
  ['input', undefined, '+accept', ['a/b', 'c/d'], 'a/b, c/d'],
  ['input', 'a/b,c/d', '-accept', 'a/b', 'c/d'],
  ['input', 'a/b', '-accept', 'a/b', undefined],
  ['img', 'w_1,h_1/a.png 1x,b.png 2x', '-srcset', 'b.png  2x', 'w_1,h_1/a.png 1x'],
  ['img', 'a.png, b.png 2x', '+srcset', 'javascript:go() 3x', 'about:invalid#unsafe-url'],
  ['img', '(color) min(1em, 2px), 2px', '-sizes', '2px', '(color) min(1em, 2px)'],
  ['img', 'a.png', '+srcset', '2x', 'a.png 2x'],
  ['link', '16x16', '+sizes', '32x32', '16x16 32x32'],
  ['link', 'screen', '+media', 'print', 'screen, print'],
  ['link', 'screen', '+media', 'and (color)', 'screen and (color)'],
  ['area', '0,0', '+coords', [0, 5], '0,0,0,5'],
  ['iframe', "camera 'self'; usb", '-allow', 'camera', 'usb'],
  ['iframe', 'camera *; usb', '+allow', "camera 'none'", "camera 'none'; usb"],
  ['iframe', "usb 'self' https://a.test", '-allow', 'https://a.test', "usb 'self'"],
])('%s with %j, then %s %j', (element, before, change, value, expected) => {
  const options = { attr: { [change.slice(1)]: before } };
  expect(written(() => renderTag(element, () => attr(change, value), options))).toBe(expected);
});

test('calls that the compiler reads agree', () => {
  const page = (last) => () => {
    img({ sizes: ['(color) 1em', last] });
    link(() => {
      attr('media', ['screen', 'print']);
    });
    input({ accept: 'a/b,c/d' }, () => {
      attr('+accept', 'e/f');
    });
  };
  expect(render(page('2em'))).toBe(
    '<img sizes="(color) 1em, 2em"><link media="screen, print"><input accept="a/b, c/d, e/f">',
  );
});

test('addresses are joined, added and removed as the type of their input asks', () => {
  const page = (last) => () => {
    input({ type: 'email', multiple: true, value: ['a@x', 'b@x'] });
    input({ value: ['a@x', last] }, () => attr('type', 'email'));
    input({ type: 'email', value: 'a@x,b@x' }, () => attr('+value', last, '-value', 'a@x'));
  };
  const values = tree(render(page('c@x'))).map(({ attrs }) => attrs.value);
  expect(values).toEqual(['a@x,b@x', 'a@x,c@x', 'b@x,c@x']);
});

test('a live set holds the items', () => {
  let seen;
  const text = written(() =>
    input({ accept: 'a/b,c/d' }, ({ $tokens: { accept } }) => {
      seen = [Object.keys(accept), accept['c/d'], 'e/f' in accept];
      accept['a/b'] = false;
      accept['e/f'] = true;
    }),
  );
  expect([seen, text]).toEqual([[['a/b', 'c/d'], true, false], 'c/d, e/f']);
});
