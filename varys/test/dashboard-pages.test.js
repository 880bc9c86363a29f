import { join } from 'node:path';
import { raw } from 'caribou';
import { audit } from 'caribou/audit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInChromium } from '../../test/support/browser.js';
import { SqlStore } from '../src/store/sql-store.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { entry } from './support/results.js';
import { folderWith, serve, startVarys, varys } from './support/varys.js';

const HOUR = 3600;
const LONG = `<b>${'unbroken'.repeat(30)}`;
const SITE = '/dashboard/check?host=web&check=site';
const PAGES = [
  '/dashboard',
  '/dashboard?q=o&tag=gone',
  '/dashboard?state=problems',
  SITE,
  `${SITE}&range=30d`,
  `/dashboard/check?${new URLSearchParams({ host: LONG, check: 'One' })}`,
  '/dashboard/incidents',
  '/dashboard/uptime',
  '/dashboard/history',
  '/dashboard/history?since=soon',
];

const cwd = folderWith({ 'varys.yml': 'host: here' });
let server;
beforeAll(async () => {
  const store = new SqlStore(new SqliteConnection(join(cwd, 'checks.sqlite')));
  const add = (fields, secondsAgo) => store.add(entry(fields, secondsAgo));
  // Each result counts for an hour: 2 h up, 1 h down, 1 h up, a gap, and half an hour down.
  for (const [hoursAgo, cause] of [[10], [9.5], [8.75], [8, 'refused'], [7], [0.5, 'timed out']]) {
    const [status, figures] = [
      cause ? 'failed' : 'passed',
      [{ name: 'size', value: 2048, unit: 'B' }],
    ];
    await add({ host: 'web', check: 'site', status, summary: cause, figures }, hoursAgo * HOUR);
  }
  await add({ host: 'web', check: 'disk', summary: 'Plenty of room' });
  await add({ host: 'cron' }, 5 * HOUR);
  await add({ host: LONG, status: 'error', error: LONG, figures: [{ name: LONG, value: 1 }] }, 60);
  await Promise.all(Array.from({ length: 55 }, (_, n) => add({ host: 'many', check: `n${n}` })));
  const listings = [{ name: 'site', tags: ['public'] }, { name: 'disk' }];
  await store.publish({ host: 'web', source: '', newestId: '', listings });
  await store.close();
  await varys(cwd, 'silence 2h site --host web --reason Moving');
  server = await startVarys(cwd);
});
afterAll(() => server.stop());

const get = (path) => server.get(path, { headers: { accept: 'text/html' } });
const namesIn = ({ text }) => text.match(/(?<=<\/span><strong>)\w+/g) ?? [];

test.each(PAGES)('%s passes the audit', async (path) => {
  const { text, status } = await get(path);
  expect(status).toBe(path.endsWith('soon') ? 400 : 200);
  expect(text).toMatch(/<title>[^<]+ · Varys/);
  expect(text).not.toContain('<b>');
  expect(await audit(() => raw(text))).toEqual([]);
});

test.each([
  ['tag=public', ['site']],
  ['q=ROOM+web', ['disk']],
  ['q=room&state=failed', []],
  ['state=stale', ['One']],
  ['state=problems&q=web', ['site']],
])('%s narrows the overview and the uptimes', async (query, names) => {
  expect(namesIn(await get(`/dashboard?${query}`))).toEqual(names);
  expect(namesIn(await get(`/dashboard/uptime?${query}`))).toEqual(names);
});

test.each([
  ['/dashboard?state=broken', 'state: expected one of problems'],
  [`/dashboard?q=${'a'.repeat(201)}`, 'q: expected at most 200'],
  [`${SITE}&range=10y`, 'range: expected a duration'],
  [`${SITE}&range=367d`, 'range: expected a duration'],
  ['/dashboard/uptime?page=0', 'page: expected a whole number'],
  ['/dashboard/history?host=%00', 'host: holds a NUL'],
  ['/dashboard/incidents?since=soon', 'aria-invalid="true" value="soon"'],
])('%s is refused', async (path, message) => {
  expect(await get(path)).toMatchObject({ status: 400, text: expect.stringContaining(message) });
});

test('the pages of uptimes hold each check once', async () => {
  const pages = [1, 2, 3].map((page) => get(`/dashboard/uptime?q=many&page=${page}`));
  const names = (await Promise.all(pages)).flatMap(namesIn);
  expect([names.length, new Set(names).size]).toEqual([55, 55]);
});

test('incidents are paged from the newest, and link to the same as JSON', async () => {
  const follow = ({ text }, name) =>
    get(new RegExp(`href="([^"]+)">${name}<`).exec(text)[1].replaceAll('&amp;', '&'));
  const first = await get('/dashboard/incidents?host=web&limit=1');
  const second = await follow(first, 'Older');
  const third = await follow(second, 'Older');
  expect(
    [first, second, third].map(({ text }) => text.match(/timed out|silent host|refused|Older/g)),
  ).toEqual([['timed out', 'Older'], ['silent host', 'Older'], ['refused']]);
  expect((await follow(third, 'As JSON')).json.incidents).toMatchObject([{ cause: 'refused' }]);
});

test('reloading can be paused, and /history stays JSON for a browser', async () => {
  expect((await get(SITE)).text).toContain('http-equiv="refresh"');
  expect((await get(`${SITE}&refresh=off`)).text).not.toContain('http-equiv');
  expect((await get('/history')).json.results).toHaveLength(50);
});

describeInChromium('the pages, on a phone without JavaScript', (newPage) => {
  let page;
  const problems = [];
  beforeAll(async () => {
    page = await newPage({ javaScriptEnabled: false, viewport: { width: 390, height: 700 } });
    page.on('console', (message) => /400/.test(message.text()) || problems.push(message.text()));
  });
  const open = (path) => page.goto(server.origin + path);
  const texts = (selector) => page.locator(selector).allTextContents();
  const follow = async (role, name, url) => {
    await page.getByRole(role, { name }).click();
    await page.waitForURL(url);
  };

  test('fit its width, and keep to their policy', async () => {
    for (const path of PAGES) {
      await open(path);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(390);
    }
    expect(problems).toEqual([]);
  }, 60_000);

  test('put a silent host first and in red, and fold what passes', async () => {
    await open('/');
    expect(await texts('article h2')).toEqual(['cron', 'web', LONG, 'many']);
    const silent = page.getByText('Silent since');
    expect(await silent.evaluate((node) => getComputedStyle(node).color)).toBe('rgb(198, 40, 54)');
    expect(await texts('.tile:visible strong')).toEqual(['One', 'site', 'One']);
    expect(await page.getByRole('link', { name: 'site' }).textContent()).toMatch(
      /timed outDown since .* \(3\d min.*Alerts silenced until .*: MovingLast 24 hours: 3 h up/,
    );
  });

  test('keep a filter in its form', async () => {
    await open('/');
    await page.getByLabel('Search').fill('room');
    await page.getByLabel('State').selectOption('passed');
    await follow('button', 'Filter', /q=room/);
    expect(await texts('.tile:visible strong')).toEqual(['disk']);
    expect(await page.getByLabel('Search').inputValue()).toBe('room');
    expect(await page.getByLabel('State').inputValue()).toBe('passed');
  });

  test('show uptime, incidents and a chosen range', async () => {
    await open(SITE);
    expect((await texts('.share'))[0]).toMatch(
      /hours66\.\d+%1 h 3\d min down, 19 h \d+ min unknown$/,
    );
    expect(await texts('.incidents td:nth-child(n+2)')).toEqual([
      'open',
      expect.stringMatching(/^3\d min/),
      expect.stringMatching(/^timed out.* of it in a silence \(Moving\)$/),
      expect.stringMatching(/ \d\d:\d\d$/),
      '6 h 30 min',
      'silent host The host stored no results',
      expect.stringMatching(/ \d\d:\d\d$/),
      '1 h',
      'refused',
    ]);
    expect([await texts('.chart strong'), await page.locator('.mean').count()]).toEqual([
      ['2 KiB'],
      1,
    ]);
    await follow('link', '1h', /range=1h/);
    expect([await page.locator('.lone').count(), await page.locator('.mean').count()]).toEqual([
      1, 0,
    ]);
  });

  test('page through the history, keeping its filter', async () => {
    await open('/dashboard/history?host=many');
    const first = await texts('.results a');
    await follow('link', 'Older', /before=/);
    const second = await texts('.results a');
    expect([first.length, second.length, new Set([...first, ...second]).size]).toEqual([50, 5, 55]);
    expect(await texts('.pager a')).toEqual(['Newest']);
  });
});

test('a description hides what it took from the environment', async () => {
  const cwd = folderWith({
    'varys.yml': 'instances: { own: { check: Load, description: "key ${KEY}" } }\nhost: a',
  });
  const server = await serve(cwd, '', { env: { ...process.env, KEY: 'hush-hush' } });
  expect((await server.get('/dashboard/check?host=a&check=own')).text).toContain('key (hidden)');
});
