import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { defer, render, renderAsync, renderStream } from 'caribou';
import { doctype, javascript } from 'caribou/extended';
import {
  b,
  body,
  div,
  head,
  html,
  option,
  p,
  pre,
  select,
  table,
  tbody,
  td,
  template,
  textarea,
  title,
  tr,
} from 'caribou/html';
import { math, mi } from 'caribou/mathml';
import { circle, foreignObject, g, svg, text } from 'caribou/svg';
import { expect, onTestFinished, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { listen } from '../support/http.js';
import { chunksOf, gate, textOf, turn } from '../support/streams.js';

test('a fallback is escaped, and holds nothing up', async () => {
  const data = gate();
  const next = chunksOf(
    renderStream(() => [defer(data, p, { fallback: '<b>' }), p('after')], { nonce: 'n' }),
  );
  expect(await next()).toMatch(/^<!--[\w-]+-->&lt;b&gt;<!--\/[\w-]+--><p>after<\/p>$/);
  data.resolve('data');
  expect(await next()).toMatch(
    /^<template><p>data<\/p><\/template><script nonce="n">[^<]+<\/script>$/,
  );
});

test.each([
  ['a textarea', textarea, {}],
  ['a template', template, {}],
  ['XML', div, { format: 'xml' }],
])('in %s, where no script can swap, the wait is in order', async (_, tag, options) => {
  const page = () => tag(() => defer(turn(), () => 'data', { fallback: 'wait' }));
  expect(await textOf(renderStream(page, options))).toBe(render(() => tag('data'), options));
});

const row = (label) => tr(() => td(label));

/** `wait(content, fallback)` defers; each case says how its content and fallback are placed. */
const CASES = {
  text: (wait) => p('a ', () => wait('text', 'LOADING'), ' z'),
  pre: (wait) => pre(() => wait('\nline', 'LOADING')),
  rows: (wait) =>
    table(() =>
      tbody(() => [
        row(1),
        wait(
          () => [row(2), row(3)],
          () => row('LOADING'),
        ),
        row(4),
      ]),
    ),
  'rows with no tbody': (wait) =>
    table(() => [
      wait(
        () => row(1),
        () => row('LOADING'),
      ),
      row(2),
    ]),
  'rows with no tbody or fallback row': (wait) => [
    p('LOADING'),
    table(() => [wait(() => row(1), ''), row(2)]),
    table(() => wait(() => row(1), null)),
  ],
  'a tbody in place of a row': (wait) =>
    table(() =>
      wait(
        () => tbody(() => row(1)),
        () => row('LOADING'),
      ),
    ),
  cells: (wait) =>
    table(() =>
      tr(() =>
        wait(
          () => td(1),
          () => td('LOADING'),
        ),
      ),
    ),
  options: (wait) =>
    select(() => [
      option(1),
      wait(
        () => option(2),
        () => option('LOADING'),
      ),
    ]),
  SVG: (wait) =>
    svg(() =>
      g(() =>
        wait(
          () => [circle({ r: 1 }), foreignObject(() => wait(() => p('html'), 'x'))],
          () => text('LOADING'),
        ),
      ),
    ),
  MathML: (wait) =>
    math(() =>
      wait(
        () => mi('x'),
        () => mi('LOADING'),
      ),
    ),
  'nested waits': (wait) =>
    div(() =>
      wait(() => p(() => wait(() => b(() => defer(turn(), () => 'deep')), 'inner')), 'LOADING'),
    ),
  'a script': (wait) => div(() => wait(() => javascript('document.title += " ran"'), 'LOADING')),
};

function describeDom() {
  const describe = (node) => [
    node.namespaceURI,
    node.nodeName,
    node.nodeValue,
    ...[...node.childNodes].map(describe),
  ];
  return describe(document.documentElement);
}

describeInChromium('under a strict Content-Security-Policy', (newPage) => {
  async function open(content) {
    const server = createServer(async (request, response) => {
      response.writeHead(200, {
        'content-type': 'text/html; charset=utf-8',
        'content-security-policy':
          "default-src 'none'; script-src 'nonce-abc'; require-trusted-types-for 'script'",
      });
      const whole = () => [
        doctype(),
        html(() => [head(() => title('t')), body(() => void content())]),
      ];
      if (request.url === '/stream')
        Readable.fromWeb(renderStream(whole, { nonce: 'abc' })).pipe(response);
      else response.end(await renderAsync(whole, { nonce: 'abc' }));
    });
    const { origin, close } = await listen(server);
    const page = await newPage();
    onTestFinished(() => Promise.all([close(), page.close()]));
    await page.goto(`${origin}/stream`, { waitUntil: 'commit' });
    return { page, origin };
  }
  const shows = (page, wanted) => page.getByText(wanted).first().waitFor({ state: 'attached' });

  test.each(Object.entries(CASES))(
    'with %s, the fallback shows first and the end equals the in-order page',
    async (_, make) => {
      const data = gate();
      const wait = (content, fallback) =>
        defer(
          () => data.then(turn),
          () => content,
          { fallback },
        );
      const { page, origin } = await open(() => make(wait));
      await shows(page, 'LOADING');
      data.resolve();
      await page.waitForLoadState();
      const swapped = await page.evaluate(describeDom);
      await page.goto(`${origin}/whole`);
      expect(swapped).toEqual(await page.evaluate(describeDom));
    },
  );

  test('a swap does not wait for a slower wait that is in order', async () => {
    const [quick, slow] = [gate(), gate()];
    const { page } = await open(() => [
      defer(quick, p, { fallback: 'LOADING' }),
      table(() => tbody(() => defer(slow, row))),
    ]);
    await shows(page, 'LOADING');
    quick.resolve('quick');
    await shows(page, 'quick');
    slow.resolve('slow');
    await page.waitForLoadState();
    expect(await page.locator('body').innerHTML()).toBe(
      '<p>quick</p><table><tbody><tr><td>slow</td></tr></tbody></table>',
    );
  });
});
