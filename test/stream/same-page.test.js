// A page loaded directly ends as it would have unstreamed, wherever its waits stand.
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { cached, defer, each, renderAsync, renderStream, renderTag, trusted } from 'caribou';
import { doctype } from 'caribou/extended';
import * as h from 'caribou/html';
import { svg } from 'caribou/svg';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInChromium, describeTree } from '../support/browser.js';
import { listen } from '../support/http.js';
import { textOf, turn } from '../support/streams.js';

async function after(turns) {
  for (let count = 0; count < turns; count++) await turn();
}
const wait =
  (content, fallback = 'LOADING', turns = 3) =>
  () =>
    defer(after(turns), () => content, { fallback });
/** `nest('ul li', content)` is that content inside those elements. */
const nest = (names, ...content) =>
  names.split(' ').reduceRight((inner, name) => () => renderTag(name, inner), content);
const row = (text) => nest('tr td', text);
const shadow = (content) => () =>
  h.template({ shadowrootmode: 'open', shadowrootdelegatesfocus: true }, content);
const inline =
  (name, attributes = {}) =>
  () =>
    h.script(attributes, trusted(`ran("${name}")`));
const external = (name, attributes) => () => h.script({ src: `/${name}.js`, ...attributes });
const misplaced = (around, fallback, content = 'x') =>
  nest(around, wait(content, fallback ? nest(fallback, 'LOADING') : 'LOADING'), content);

const IN_ORDER = {
  'text in tbody': misplaced('table tbody', '', row(1)),
  'text in table': misplaced('table', '', row(1)),
  'a div in tr': misplaced('table tbody tr', 'div', nest('td', 1)),
  'a cell in tbody': misplaced('table tbody', 'td', row(1)),
  'a row in a cell': misplaced('table tbody tr td', 'tr td'),
  'text after a row': nest('table tbody', wait(row(1), [row(0), 'LOADING'])),
  'text in a cached tbody': nest('table tbody', () => cached(Math.random(), wait(row(1)))),
  'text in a list of rows': nest('table tbody', () => each([1, 2], (n) => wait(row(n)))),
  'a div in p': misplaced('p', 'div'),
  'a div deep in p': misplaced('p b my-tag', 'span div'),
  'a link in a link': misplaced('a div', 'a'),
  'a form in a form': misplaced('form div', 'form'),
  'a button in a button': misplaced('button span', 'button'),
  'an item in an item': misplaced('ul li div', 'li'),
  'a heading in a heading': misplaced('h1', 'h2'),
  'a div in select': misplaced('select', 'div', nest('option', 1)),
  'HTML in SVG': () => svg(wait(nest('g'), nest('p', 'LOADING')), nest('g')),
  'an unclosed fallback': nest('div', wait('x', trusted('<b>LOADING')), 'y'),
  'a shadow root as fallback': nest('div', wait('x', shadow('LOADING'))),
  'a wait in a shadow root': nest('div', shadow(nest('p', wait('x')))),
};

const SWAPPED = {
  'a list in an item': misplaced('ul li', 'ul li'),
  'a div after a script that looks like tags': nest(
    'div',
    () => h.script(trusted('"<p><table>"')),
    wait('x', nest('div', 'LOADING')),
  ),
  'a section between bare rows': nest(
    'table',
    row(1),
    wait(nest('tbody', row(2)), row('LOADING')),
    row(3),
  ),
  'two sections for two rows': nest(
    'table',
    wait(nest('thead', row(1)), row('LOADING'), 9),
    wait(nest('tbody', row(2)), row('LOADING')),
  ),
  'no rows for a bare row': nest('table', wait('', row('LOADING'))),
  'text for a row': nest('div', 'a', nest('table tbody', wait('none', row('LOADING')))),
  'a shadow root': nest('div', wait([shadow(nest('p slot')), 'light'])),
  'a shadow root with its host': wait(nest('div', shadow(nest('p', wait('x'))))),
  'a second shadow root': nest('div', shadow('one'), wait(shadow('two'))),
};

const SCRIPTS = {
  'external, then inline': [wait([external('a'), inline('b'), external('c'), inline('d')]), 'abcd'],
  'modules and defer': [
    wait([
      external('c', { type: 'module' }),
      inline('d', { type: 'module' }),
      external('e', { defer: true }),
      external('a'),
      inline('b'),
    ]),
    'abcde',
  ],
  'swaps that come in reverse': [[wait(external('a'), 'LOADING', 30), wait(inline('b'))], 'ab'],
  'nested swaps': [wait([inline('a'), wait(external('b'), 'LOADING', 30), inline('c')]), 'abc'],
  'ones that fail or never run': [
    wait([
      external('missing'),
      external('x', { nomodule: true }),
      external('x', { type: 'text/plain' }),
      trusted('<script src="/x.js"></script><script>ran("x")</script>'),
      inline('a'),
    ]),
    'a',
  ],
  'a shadow root': [nest('div', wait(shadow([external('a'), inline('b')]))), 'ab'],
};

const whole = (content, inHead) => [
  doctype,
  nest(
    'html',
    nest('head', () => h.script(trusted('log="";ran=x=>log+=x')), inHead),
    nest('body', content),
  ),
];

describeInChromium('a streamed page ends as the unstreamed one', (newPage) => {
  let server;
  let page;
  let respond;
  beforeAll(async () => {
    server = await listen(
      createServer(({ url }, response) => {
        const name = /^\/(.)\.js$/.exec(url)?.[1];
        if (name)
          return response.setHeader('content-type', 'text/javascript').end(`ran("${name}")`);
        if (url !== '/') return response.writeHead(404).end();
        response.writeHead(200, {
          'content-type': 'text/html; charset=utf-8',
          'content-security-policy': "script-src 'nonce-abc'; require-trusted-types-for 'script'",
        });
        respond(response);
      }),
    );
    page = await newPage();
  });
  afterAll(() => server.close());

  async function load(send) {
    respond = send;
    await page.goto(server.origin);
    return [await page.$eval('html', describeTree), await page.evaluate('self.log')];
  }

  /** Returns what was streamed, and the order in which scripts ran. */
  async function compare(content) {
    const options = { nonce: 'abc' };
    let sent;
    const streamed = await load((response) => {
      const [stream, copy] = renderStream(content, options).tee();
      sent = textOf(copy);
      Readable.fromWeb(stream).pipe(response);
    });
    expect(streamed).toEqual(
      await load(async (response) => response.end(await renderAsync(content, options))),
    );
    return { html: await sent, log: streamed[1] };
  }

  test.each(Object.entries(IN_ORDER))('%s is sent in order', async (_, content) => {
    expect((await compare(whole(content))).html).not.toContain('LOADING');
  });

  test.each(Object.entries(SWAPPED))('%s is swapped', async (_, content) => {
    expect((await compare(whole(content))).html).toContain('LOADING');
  });

  test.each(Object.entries(SCRIPTS))('scripts keep their order: %s', async (_, [content, log]) => {
    expect(await compare(whole(content))).toEqual({
      html: expect.stringContaining('LOADING'),
      log,
    });
  });

  test.each([
    ['text in the head', whole('x', [wait(nest('title', 't')), nest('style')]), false],
    ['a title in the head', whole('x', wait(nest('title', 't'), nest('title', 'LOADING'))), true],
    [
      'a deferred body',
      nest(
        'html',
        nest('head'),
        wait(() => h.body({ id: 'b' })),
      ),
      false,
    ],
    ['text that opens the page', [wait(nest('p', 1), '<LOADING>', 9), wait('2'), 'z'], true],
    ['an element that opens the page', [wait('1', nest('p', 'LOADING')), 'z'], true],
    ['an empty fallback that opens the page', [wait(nest('p', 1), ''), 'z'], false],
  ])('%s', async (_, content, isSwapped) => {
    expect((await compare(content)).html.includes('$caribou')).toBe(isSwapped);
  });
});
