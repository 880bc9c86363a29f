// Guards judge a value by its element and that element's other attributes.
import { createRequire } from 'node:module';
import {
  attr,
  cached,
  capture,
  defer,
  myTag,
  render,
  renderAsync,
  renderTag,
  trusted,
} from 'caribou';
import { cssInclude, favicon } from 'caribou/extended';
import { a, img, link, meta, script } from 'caribou/html';
import { describe, expect, test } from 'vitest';
import { tree } from '../support/html.js';

const BLOCKED = 'about:invalid#unsafe-url';
const SVG = 'data:image/svg+xml,<svg onload="x"/>';
const TIPS = '10 JavaScript: tips';

const ORDERS = {
  'value first': (tag, value, others) => myTag({ tag })({ ...value, ...others }),
  'value last': (tag, value, others) => myTag({ tag })({ ...others, ...value }),
  'others through attr': (tag, value, others) => myTag({ tag })(value, () => attr(others)),
  'value through attr': (tag, value, others) => myTag({ tag })(others, () => attr(value)),
  'others when grooming': (tag, value, others) =>
    renderTag(tag, null, { attr: value, groom: ({ attrs }) => Object.assign(attrs, others) }),
  'others changed': (tag, value, others) => {
    const before = { name: 'n', rel: 'icon', download: true, attributeName: 'fill', type: 'week' };
    const gone = Object.fromEntries(Object.keys(before).map((name) => [name, null]));
    myTag({ tag })({ ...before, ...value }, () => attr({ ...gone, ...others }));
  },
};

describe.each(Object.entries(ORDERS))('%s', (_, write) => {
  const written = (tag, name, value, others, options) =>
    tree(render(() => write(tag, { [name]: value }, others), options))[0].attrs[name];

  test.each([
    ['meta', 'content', TIPS, { property: 'og:title' }],
    ['meta', 'content', TIPS, { name: 'description' }],
    ['meta', 'content', '5; url=/next', { 'http-equiv': 'refresh' }],
    ['meta', 'content', trusted('0;javascript:x'), { 'http-equiv': 'refresh' }],
    ['link', 'href', 'data:,', { rel: 'icon' }],
    ['link', 'href', SVG, { rel: 'shortcut icon' }],
    ['link', 'href', 'data:application/manifest+json,{}', { rel: 'manifest' }],
    ['img', 'src', SVG, {}],
    ['img', 'srcset', 'data:image/svg+xml;base64,AAAA 2x', {}],
    ['video', 'poster', SVG, {}],
    ['track', 'src', 'data:text/vtt,x', {}],
    ['a', 'href', 'data:text/csv;charset=utf-8,a,b', { download: 'a.csv' }],
    ['a', 'href', SVG, { download: true }],
    ['a', 'href', 'data:application/pdf;base64,AA', { DOWNLOAD: '' }],
    ['job', 'action', 'JavaScript: run it', {}],
    ['book', 'cite', 'JavaScript: The Good Parts', {}],
    ['set', 'to', 'JavaScript: tips', { attributeName: 'class' }],
  ])('%s %s=%s is kept with %j', (tag, name, value, others) => {
    expect(written(tag, name, value, others)).toBe(String(value));
  });

  test.each([
    ['meta', 'content', TIPS, { property: 'og:title', 'http-equiv': 'Refresh' }],
    ['meta', 'content', '0;url=data:text/html,x', { 'HTTP-EQUIV': 'refresh' }],
    ['script', 'src', 'data:text/vtt,x', {}],
    ['script', 'src', 'data:image/png,x', {}],
    ['script', 'href', 'data:,x', {}],
    ['base', 'href', 'data:/,x//', {}],
    ['link', 'href', 'data:text/css,x', { rel: 'icon stylesheet' }],
    ['link', 'href', 'javascript:x', { rel: 'icon' }],
    ['a', 'href', SVG, {}],
    ['a', 'href', 'data:text/html,x', { download: true }],
    ['a', 'href', 'javascript:x', { download: true }],
    ['iframe', 'src', SVG, { download: true }],
    ['use', 'href', SVG, {}],
    ['x-loader', 'src', 'data:,x', {}],
    ['x-form', 'action', 'javascript:x', {}],
    ['set', 'to', 'javascript:x', { attributeName: 'xlink:href' }],
  ])('%s %s=%s is blocked with %j', (tag, name, value, others) => {
    expect(written(tag, name, value, others)).toBe(BLOCKED);
  });

  test.each([
    ['date', '2021-01-03T04:05:00Z', '2021-01-03'],
    ['DATE', '+012021-01-03T04:05:00Z', '12021-01-03'],
    ['month', '2021-01-03T04:05:00Z', '2021-01'],
    ['week', '2021-01-03T04:05:00Z', '2020-W53'],
    ['week', '2024-12-30T00:00:00Z', '2025-W01'],
    ['time', '2021-01-03T04:00:00Z', '04:00'],
    ['time', '2021-01-03T04:05:06Z', '04:05:06'],
    ['datetime-local', '2021-01-03T04:05:00.070Z', '2021-01-03T04:05:00.070'],
    ['hidden', '2021-01-03T04:05:00Z', '2021-01-03T04:05:00.000Z'],
  ])('an input of type %s takes %s as %s', (type, stamp, expected) => {
    for (const name of ['value', 'min', 'max'])
      expect(written('input', name, new Date(stamp), { type })).toBe(expected);
  });
});

test('the same holds for tags that the compiler takes', () => {
  const html = render(() => {
    meta({ content: '10 JavaScript: tips', property: 'og:title' });
    meta({ name: 'a', content: '0;javascript:x' }, () => attr('http-equiv', 'refresh'));
    meta({ content: `0;${'javascript:x'}`, 'http-equiv': 'refresh' });
    a({ href: 'data:application/zip,x', download: true });
    img({ src: 'data:image/svg+xml,x' });
    favicon('data:,');
    script({ src: 'data:text/vtt,x' });
  });
  expect(tree(html).map(({ attrs }) => attrs.content ?? attrs.href ?? attrs.src)).toEqual([
    TIPS,
    BLOCKED,
    BLOCKED,
    'data:application/zip,x',
    'data:image/svg+xml,x',
    'data:,',
    BLOCKED,
  ]);
});

test('and in a tag that is long, holds a wait, or is XML', async () => {
  const title = 'x'.repeat(1_300_000);
  const page = () =>
    a({ download: true, title, href: SVG }, () => defer(Promise.resolve(1), String));
  for (const format of ['html', 'xml'])
    expect(tree(await renderAsync(page, { format }))[0].attrs.href).toBe(SVG);
});

describe('names that start with "on"', () => {
  const written = (tag, name, format) => () =>
    render(() => renderTag(tag, null, { attr: { [name]: 'Yes' } }), { format });

  test.each([
    ['x-switch', 'on-label', 'html'],
    ['x-switch', 'on', 'html'],
    ['x-timer', 'once', 'html'],
    ['div', 'online', 'html'],
    ['user', 'online', 'xml'],
    ['item', 'onOrder', 'xml'],
  ])('%s %s is written in %s', (tag, name, format) => {
    expect(written(tag, name, format)()).toContain(` ${name}="Yes"`);
  });

  test('every handler that browsers know is refused, and in HTML one yet to come', () => {
    const { api } = createRequire(import.meta.url)('@mdn/browser-compat-data');
    const events = Object.entries(api)
      .filter(([name]) => /Element$|^Window$/.test(name))
      .flatMap(([, members]) => Object.keys(members).filter((key) => /^[a-z]+_event$/i.test(key)))
      .map((key) => `on${key.slice(0, -6).toLowerCase()}`);
    expect(events.length).toBeGreaterThan(150);
    for (const name of events) {
      for (const format of ['html', 'xml'])
        expect(written('x-y', name, format), name).toThrow('as code');
    }
    expect(written('div', 'onteleport', 'html')).toThrow('as code');
  });
});

test('a link that loads a style sheet or a script has the nonce', () => {
  const links = () => {
    cssInclude('/a.css');
    link({ rel: 'preload', as: 'script', href: '/a.js' });
    link({ as: 'style' }, () => attr('rel', 'Preload'));
    link({ rel: 'modulepreload', href: '/a.js' });
    link({ rel: 'preload', as: 'font' });
    link({ rel: 'icon' });
  };
  const nonces = (content, nonce) =>
    tree(render(content, { nonce }))
      .map(({ attrs }) => attrs.nonce ?? '-')
      .join('');
  expect(nonces(links, 'n')).toBe('nnnn--');
  expect(nonces(() => capture(links), 'n')).toBe('nnnn--');
  expect(['a', 'b'].map((nonce) => nonces(() => cached('links', links), nonce))).toEqual([
    'aaaa--',
    'bbbb--',
  ]);
  expect(nonces(links)).toBe('------');
});
