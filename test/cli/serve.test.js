import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { describeInChromium } from '../support/browser.js';
import { folderWith, projectWith, ROOT, withCaribouCopied, writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { startServer } from '../support/process.js';
import { LAYOUT } from '../support/views.js';
import { caribou, MAIN } from './caribou.js';

const inner = "import { mark } from '../../mark.ts'; h1(props.name, mark)";
const cwd = folderWith({
  ...LAYOUT,
  'views/hi/bou': '',
  'views/hi/inner.bou': inner,
  'views/hi/sample.yml': 'name: Ada',
  'views/bad/bou': '',
  'views/bad/inner.bou': "p(() => {\n  div({ 'aria-owns': '<img>' });\n});",
  'views/layouts/admin/bou': "options({ layout: 'main' })",
  'views/layouts/admin/page.bou': "p(props.site, props.area, props.name); show('inner')",
  'views/layouts/admin/sample.yml': '{ area: B, name: wrong }',
  'views/layouts/main/sample.yml': '{ site: A, area: wrong }',
  'views/users/bou': "options({ layout: 'admin' })",
  'views/users/inner.bou': '',
  'views/users/sample.yml': 'name: C',
  'views/feed/bou': "options({ layout: false, format: 'xml' }); template('inner', () => br())",
  'mark.ts': "export const mark = '!'",
  'public/a.css': 'a{}',
  'public/.env': 'secret',
});
let server;
beforeAll(async () => {
  server = await startServer([MAIN, 'serve', '--port', '0'], { cwd });
});
afterAll(() => server.stop());

test('a view in XML is sent as it is', async () => {
  const response = await fetch(`${server.origin}/feed`);
  expect(response.headers.get('content-type')).toBe('application/xml; charset=utf-8');
  expect(await response.text()).toBe('<br />');
});

test('a range of a file is sent as it was asked for, and a backward one is refused', async () => {
  const range = (bytes) => send(`${server.origin}/a.css`, { headers: { range: `bytes=${bytes}` } });
  expect((await range('0-0')).text).toBe('a');
  expect((await range('-2')).text).toBe('{}');
  expect((await range('2-1')).status).toBe(416);
});

test('lists views, serves public files and nothing else', async () => {
  expect((await send(server.origin)).text).toContain('<a href="/hi">hi</a>');
  expect((await send(`${server.origin}/a.css`)).text).toBe('a{}');
  for (const path of [
    '/../mark.ts',
    '/%2e%2e/mark.ts',
    '/%2e%2e%2fmark.ts',
    '/.env',
    '/%2eenv',
    '/%',
    '/hi/sample.yml',
  ]) {
    expect((await send(server.origin, { path })).status, path).toBe(404);
  }
  expect((await send(server.origin, { headers: { host: 'example.org' } })).status).toBe(403);
});

test('a view gets its own layouts, and their sample data under its own', async () => {
  expect((await send(`${server.origin}/users`)).text).toContain('<p>ABC</p>');
});

test('a port in use is named', async () => {
  const { status, stderr } = await caribou(cwd, `serve --port ${new URL(server.origin).port}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining('Choose another with --port')]);
});

describeInChromium('the preview', (newPage) => {
  test('shows findings beside the page, as text, until they are fixed', async () => {
    const page = await newPage();
    await page.goto(`${server.origin}/bad`);
    expect(await page.locator('caribou-audit li').allTextContents()).toEqual([
      expect.stringMatching(/^MISNESTED <div> .*views.bad.inner\.bou:2:3 \(page > inner\)$/),
      expect.stringContaining('refers to the id "<img>"'),
    ]);
    writeFiles(cwd, { 'views/bad/inner.bou': "p('Fixed')" });
    await page.getByText('Fixed').waitFor();
    expect(await page.locator('caribou-audit').count()).toBe(0);
  });

  test("styles a new site, and follows its component and the component's sheet", async () => {
    const site = withCaribouCopied(projectWith({}, ['vite', 'zod']));
    cpSync(join(ROOT, 'starter/common'), site, { recursive: true });
    const main = 'node_modules/caribou/dist/cli/main.js';
    const { origin, stop } = await startServer([main, 'serve', '--port', '0'], { cwd: site });
    onTestFinished(() => stop());
    const edit = (name, from, to) =>
      writeFiles(site, { [name]: readFileSync(join(site, name), 'utf8').replace(from, to) });
    const page = await newPage();
    const style = (selector, name) =>
      page.$eval(selector, (element, name) => getComputedStyle(element)[name], name).catch(String);
    await page.goto(`${origin}/home`);
    expect(await style('body', 'maxWidth')).toMatch(/px$/);
    expect(await style('article', 'paddingTop')).toBe('16px');
    edit('src/components/index.ts', 'h2(heading)', "h2(heading, '!')");
    await page.getByText('Pages!').waitFor();
    edit('src/components/card.module.css', 'padding: 1rem', 'padding: 2rem');
    await expect.poll(() => style('article', 'paddingTop'), { timeout: 20_000 }).toBe('32px');
  });

  test('refreshes on each edit, and shows an error as text', async () => {
    const page = await newPage();
    const shows = (text) => page.getByText(text).first().waitFor();
    await page.goto(`${server.origin}/hi`);
    await shows('Ada!');
    writeFiles(cwd, { 'mark.ts': "export const mark = '?'" });
    await shows('Ada?');
    writeFiles(cwd, {
      'mark.ts': 'type Mark = string;\nexport const mark: Mark = (null as any).x;',
    });
    await shows('> 2 | export const mark');
    writeFiles(cwd, { 'mark.ts': "export const mark = '?'" });
    await shows('Ada?');
    writeFiles(cwd, { 'views/hi/inner.bou': "p('<img>' 1)" });
    await shows('inner.bou:1:11');
    expect(await page.locator('pre').first().textContent()).toContain("p('<img>' 1)");
    writeFiles(cwd, { 'views/hi/inner.bou': inner, 'views/hi/sample.yml': 'name: Zoë' });
    await shows('Zoë?');
  });
});
