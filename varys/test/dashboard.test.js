import { join } from 'node:path';
import { raw } from 'caribou';
import { audit } from 'caribou/audit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInChromium } from '../../test/support/browser.js';
import { standingsOf } from '../src/fleet/standing.ts';
import { SqlStore } from '../src/store/sql-store.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { entry } from './support/results.js';
import { folderWith, startVarys, varys } from './support/varys.js';

const at = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
const standings = (...entries) =>
  standingsOf(
    entries.map(({ result }) => result),
    3_600_000,
  ).flatMap(({ checks }) => checks.map(({ result, standing }) => `${result.check} ${standing}`));

test('a host that missed a run and has been silent since is stale throughout', () => {
  const [missed, daily] = [
    entry({ check: 'often', stale_at: at(-60) }, 200),
    entry({ check: 'daily', stale_at: at(80_000) }, 9000),
  ];
  expect(standings(missed, daily)).toEqual(['often stale', 'daily stale']);
  expect(standings(missed, daily, entry({ check: 'alive' }))).toEqual([
    'often stale',
    'daily passed',
    'alive passed',
  ]);
  expect(standings(entry({ check: 'unscheduled' }, 3700))).toEqual(['unscheduled stale']);
});

const HOSTILE = '<img src=x onerror=alert(1)>&"/?';
const cwd = folderWith({
  'varys.yml': 'host: here\ninstances: { backup: { check: FileAge, input: { path: nope } } }',
});
let server;
beforeAll(async () => {
  const store = new SqlStore(new SqliteConnection(join(cwd, 'checks.sqlite')));
  for (const [index, value] of [10, 30, 20].entries()) {
    const status = value > 25 ? 'failed' : 'passed';
    await store.add(
      entry(
        {
          host: HOSTILE,
          status,
          summary: HOSTILE,
          figures: [{ name: HOSTILE, value, fail: 25, max: 40 }],
        },
        30 - index * 10,
      ),
    );
  }
  await store.add(entry({ host: 'silent', stale_at: at(-60) }, 200));
  await store.close();
  server = await startVarys(cwd);
});
afterAll(() => server.stop());

test('a browser gets a page under a strict policy, and anyone else JSON', async () => {
  const { headers } = await server.get('/', { headers: { accept: 'text/html' } });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; style-src 'self'/);
  expect((await server.get('/')).json.host).toBe('here');
  expect(
    (await server.post('/dashboard/run/backup', { headers: { origin: 'https://example.org' } }))
      .status,
  ).toBe(403);
  expect((await server.post('/dashboard/run/Plugin')).status).toBe(404);
  expect(
    await server.get('/dashboard/check?check=nope', { headers: { accept: 'text/html' } }),
  ).toMatchObject({ status: 404, text: expect.stringContaining('<h1>') });
});

test.each([
  ['/', 'Run backup'],
  [`/dashboard/check?${new URLSearchParams({ host: HOSTILE, check: 'One' })}`, '<svg'],
  ['/dashboard/check?check=nope', 'Not available'],
])('%s passes the audit', async (path, expected) => {
  const { text } = await server.get(path, { headers: { accept: 'text/html' } });
  expect(text).toContain(expected);
  expect(await audit(() => raw(text))).toEqual([]);
});

describeInChromium('the dashboard', (newPage) => {
  async function open(options) {
    const page = await newPage(options);
    const problems = [];
    page.on('console', (message) => problems.push(message.text()));
    await page.goto(server.origin);
    return { page, problems };
  }

  test('shows a silent host as stale, and charts a check with its text as text', async () => {
    const { page, problems } = await open();
    expect(
      await page
        .locator('article', { hasText: 'silent' })
        .getByRole('img')
        .first()
        .getAttribute('aria-label'),
    ).toBe('stale');
    const host = page.locator('article', { hasText: HOSTILE });
    await host.getByRole('link').click();
    expect(await page.locator('h1').textContent()).toBe(`One on ${HOSTILE}`);
    expect(await page.locator('.chart figcaption').last().textContent()).toBe(
      `${HOSTILE} 20min 10 · mean 20 · max 30`,
    );
    expect(await page.locator('.incidents tbody tr').allTextContents()).toEqual([
      expect.stringContaining(HOSTILE),
    ]);
    expect([await page.locator('img, button').count(), problems]).toEqual([0, []]);
  });

  test('runs a check on a phone, without JavaScript', async () => {
    const { page } = await open({
      javaScriptEnabled: false,
      viewport: { width: 360, height: 640 },
    });
    await page.getByRole('button', { name: 'Run backup' }).click();
    await page.getByRole('button', { name: 'Run now' }).click();
    await expect.poll(() => page.locator('.incidents tbody tr').count()).toBe(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByRole('link', { name: 'Failures' }).click();
    await expect.poll(() => page.locator('.results tbody tr').count()).toBe(2);
  });

  test('follows the colour scheme', async () => {
    const background = async (colorScheme) =>
      (await open({ colorScheme })).page.evaluate(
        () => getComputedStyle(document.body).backgroundColor,
      );
    expect([await background('light'), await background('dark')]).toEqual([
      'rgb(244, 245, 247)',
      'rgb(17, 20, 24)',
    ]);
  });

  test('drops a host that is forgotten', async () => {
    expect((await varys(cwd, 'forget silent')).status).toBe(0);
    expect(await (await open()).page.getByText('silent').count()).toBe(0);
  });
});
