// A streamed page that htmx or Turbo fetches ends as the unstreamed one does.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { defer, renderStream, renderTag, trusted } from 'caribou';
import { caribou } from 'caribou/express';
import { doctype } from 'caribou/extended';
import { b, body, div, head, html, p, script, table, tbody, td, tr } from 'caribou/html';
import { circle, svg } from 'caribou/svg';
import express from 'express';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInChromium, describeTree } from '../support/browser.js';
import { listen } from '../support/http.js';
import { view, viewsWith } from '../support/views.js';

const LIBRARIES = {
  htmx2: 'htmx.org/dist/htmx.js',
  htmx4: 'htmx4/dist/htmx.js',
  turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
};

const wait =
  (content, fallback = 'LOADING', delay = 10) =>
  () =>
    defer(new Promise((resolve) => setTimeout(resolve, delay)), () => content, { fallback });
const row = (text) => () => tr(() => td(text));
const parts = () => [
  () => p('a ', wait('text'), ' z'),
  () => table(() => tbody(wait([row(1), row(2)], row('LOADING')))),
  () => svg(wait(() => circle({ r: 1 }))),
  wait(() => div(wait(() => b('nested')))),
  wait(() => script(trusted('self.runs = (self.runs ?? 0) + 1'))),
  wait(() => p({ id: 'last', 'hx-get': '/ping' }, 'last')),
  'tail',
];
const documentOf = (library, ...content) => [
  doctype,
  () =>
    html(
      () => head(() => script({ src: `/${library}.js` })),
      () => body(content),
    ),
];
const wholePage = (library) =>
  documentOf(library, () =>
    div({ id: 'part' }, () => renderTag('turbo-frame', parts(), { attr: { id: 'frame' } })),
  );
// The slow wait opens the response, and its fallback is also the text of others.
const piece = () => [
  wait('first', 'LOADING', 30),
  ' and ',
  () => b('x'),
  'LOADING is a word',
  parts(),
];
const lonePiece = () => [wait(parts(), ' LOADING'), ' and ', () => b('x')];

const link = '<a id="go" href="/next">go</a>';
const get = (more) =>
  `<button id="go" hx-get="/next" hx-target="#to" ${more}>go</button><div id="to">old</div>`;
/** The library, the page that starts, the response, and whether only a part of that is taken. */
const VISITS = [
  ...['htmx2', 'htmx4'].flatMap((library) => [
    [library, 'boost', '<a id="go" href="/next" hx-boost="true">go</a>', wholePage],
    [library, 'get of a page', get(''), wholePage],
    [library, 'get of a piece', get(''), piece],
    [library, 'get of a piece with one wait', get(''), lonePiece],
    [library, 'get, appended', get('hx-swap="beforeend"').replace('old', '<hr>'), piece],
    [library, 'get, replacing', get('hx-swap="outerHTML"'), piece],
    [library, 'select', get('hx-select="#part"'), wholePage, true],
  ]),
  ['turbo', 'Drive', link, wholePage],
  ['turbo', 'Frame', `<turbo-frame id="frame">${link}</turbo-frame>`, wholePage, true],
];

describeInChromium('through a library', (newPage) => {
  let server;
  let page;
  let current;
  beforeAll(async () => {
    const { views } = await viewsWith(view('page', 'self.props.content;'));
    const app = express().use(caribou(views));
    for (const [name, path] of Object.entries(LIBRARIES)) {
      const source = readFileSync(new URL(`../../node_modules/${path}`, import.meta.url));
      app.get(`/${name}.js`, (_, response) => response.type('js').send(source));
    }
    app.get('/', (_, response) => {
      response.set('content-security-policy', current.policy);
      streamed(current.start, { nonce: 'first' })(response);
    });
    app.get('/next', (_, response) => current.respond(response));
    app.get('/ping', (_, response) => response.send('pong'));
    server = await listen(createServer(app));
    page = await newPage();
    page.on('pageerror', (error) => current.errors.push(error.message));
  });
  afterAll(() => server.close());

  const streamed = (content, options) => (response) =>
    Readable.fromWeb(renderStream(content, options)).pipe(response.type('html'));
  const adapted = (content) => (response) => response.view('page', { content }, { stream: true });
  const unstreamed = (content) => (response) => response.view('page', { content });

  async function visit(library, start, respond, policy = '') {
    current = { start: documentOf(library, trusted(start)), respond, policy, errors: [] };
    await page.goto(server.origin);
    await page.evaluate('self.isSameDocument = true; go.click()');
    await page.waitForFunction(
      `self.last && self.runs && !document.querySelector('[class*=htmx-], [busy], [aria-busy]')`,
    );
    expect(current.errors).toEqual([]);
    expect(await page.evaluate('[self.isSameDocument, self.runs]')).toEqual([true, 1]);
    return page.$eval('body', describeTree);
  }

  test.each(VISITS)('%s %s', async (library, _, start, response, takesPart) => {
    const content = () => response(library);
    const expected = await visit(library, start, unstreamed(content));
    expect(await visit(library, start, adapted(content))).toEqual(expected);
    expect(await visit(library, start, streamed(content, { swaps: !takesPart }))).toEqual(expected);
    if (library === 'turbo') return;
    await page.evaluate('last.click()');
    await page.getByText('pong').waitFor({ state: 'attached' });
  });

  test('an adapter still swaps for a browser that loads the page itself', async () => {
    const load = async (respond) => {
      current = { respond: respond(() => wholePage('htmx2')), errors: [] };
      const response = await page.goto(`${server.origin}/next`);
      return { sent: await response.text(), tree: await page.$eval('html', describeTree) };
    };
    const { sent, tree } = await load(adapted);
    expect(sent).toContain('LOADING');
    expect(tree).toEqual((await load(unstreamed)).tree);
  });

  test('a swapped script gets the nonce that htmx gives, if it had the response’s', async () => {
    const start = `<script nonce="first">htmx.config.inlineScriptNonce = 'first'</script>${get('')}`;
    const content = [wait(trusted('<script>self.runs = 10</script>')), parts()];
    const policy = "script-src 'nonce-first' 'unsafe-eval'";
    const tree = await visit('htmx2', start, streamed(content, { nonce: 'second' }), policy);
    expect(JSON.stringify(tree)).not.toContain('LOADING');
  });
});
