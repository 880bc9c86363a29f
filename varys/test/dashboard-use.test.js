// The dashboard in an operator's hands: what is typed, what is in sight, and what a reload keeps.
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { describeInChromium } from '../../test/support/browser.js';
import { SqlStore } from '../src/store/sql-store.ts';
import { SqliteConnection } from '../src/store/sqlite.ts';
import { entry } from './support/results.js';
import { folderWith, serve, startVarys, varys, varysJson } from './support/varys.js';

const CONFIG = { 'varys.yml': 'host: here\ndashboard: { time_zone: Asia/Kolkata }' };
const secondsSince = (time) => (Date.now() - Date.parse(time)) / 1000;

async function add(cwd, ...entries) {
  const store = new SqlStore(new SqliteConnection(join(cwd, 'checks.sqlite')));
  for (const each of entries) await store.add(each);
  await store.close();
}

const cwd = folderWith(CONFIG);
let server;
beforeAll(async () => {
  const site = (status, time) =>
    entry({ host: 'web-1', check: 'site', status, summary: `at ${time}` }, secondsSince(time));
  await add(
    cwd,
    site('failed', '2020-12-30T18:00Z'),
    site('passed', '2020-12-30T19:00Z'),
    site('failed', '2020-12-31T06:00Z'),
    site('passed', '2020-12-31T06:30Z'),
    entry({ host: 'web-1', check: 'site' }),
    entry({ host: 'web-1', check: 'unseen' }),
    ...['a', 'b'].map((check) => entry({ host: 'silent', check }, 9000)),
    entry({ host: 'silent', check: 'c', status: 'failed', summary: 'Last words' }, 9000),
    ...Array.from({ length: 20 }, (_, n) => entry({ host: 'many', check: `n${n}` })),
  );
  await varys(cwd, 'silence 2h site --host web-1');
  server = await startVarys(cwd);
  return () => server.stop();
});

test.each([
  ['2020-12-31 11:57', 1, 1],
  [' 2020-12-31T12:01 ', 0, 0],
  ['2020-12-31', 3, 2],
  ['2020-12-31T06:00Z', 2, 1],
])(
  'since %j is read in the zone of the page, and of its link to JSON',
  async (since, ...counts) => {
    for (const [index, [page, list]] of [
      ['history', 'results'],
      ['incidents', 'incidents'],
    ].entries()) {
      const query = new URLSearchParams({ host: 'web-1', since });
      const { text } = await server.get(`/dashboard/${page}?${query}`);
      expect(text.split('>at 2020').length - 1).toBe(counts[index]);
      const link = /href="([^"]+)">As JSON/.exec(text)[1].replaceAll('&amp;', '&');
      const { json } = await server.get(link);
      expect(json[list].filter(({ summary, cause }) => summary ?? cause)).toHaveLength(
        counts[index],
      );
    }
  },
);

test('an incident shows its end', async () => {
  const { text } = await server.get('/dashboard/incidents?since=2020-12-31');
  expect(text).toMatch(/>31 Dec 2020 11:30<\/time><\/td><td><time[^>]*>31 Dec 2020 12:00</);
});

test.each(['WEB-1', 'web-1 '])('the host %j matches everywhere', async (host) => {
  const query = new URLSearchParams({ host, check: ' SITE' });
  const since = `${query}&since=2020-01-01`;
  for (const path of [
    `/dashboard/history?${query}`,
    `/dashboard/incidents?${since}`,
    `/dashboard/check?${query}`,
  ])
    expect((await server.get(path)).text, path).toContain('site on web-1');
  for (const path of [`/history?${query}`, `/incidents.json?${since}`, `/uptime.json?${query}`])
    expect((await server.get(path)).text, path).toContain('"host":"web-1","check":"site"');
  expect(await varysJson(cwd, ['history', '--host', host])).toHaveLength(6);
  expect((await varysJson(cwd, ['uptime', '--host', host])).checks).toHaveLength(2);
});

describeInChromium('in a browser', (newPage) => {
  async function open(url) {
    const page = await newPage();
    onTestFinished(() => page.close());
    const problems = [];
    page.on('console', (message) => /Policy/.test(message.text()) && problems.push(message.text()));
    await page.clock.install();
    const response = await page.goto(url);
    const inSight = () => page.locator('.tile:visible strong').allTextContents();
    return { page, response, problems, inSight };
  }

  test("a silent host's failure and a silenced pass are in sight", async () => {
    const { page, inSight } = await open(server.origin);
    expect(await inSight()).toEqual(['a', 'c', 'site']);
    expect(await page.getByText('Last words').isVisible()).toBe(true);
  });

  test('one host shows its checks, and the legend comes only with a strip', async () => {
    const cwd = folderWith(CONFIG);
    await add(cwd, ...Array.from({ length: 21 }, (_, n) => entry({ check: `n${n}` })));
    const { page, inSight } = await open((await serve(cwd)).origin);
    expect([(await inSight()).length, await page.isVisible('.key')]).toEqual([21, true]);
    await add(cwd, entry({ host: 'b' }));
    await page.reload();
    expect([(await inSight()).length, await page.isVisible('.key')]).toEqual([0, false]);
  });

  test('a reload keeps what is typed and unfolded, and says when no answer comes', async () => {
    const own = await serve(cwd);
    const { page, response, problems } = await open(own.origin);
    expect(response.headers()['content-security-policy']).toMatch(/; script-src 'sha256-[^ ]+';/);
    await page.locator('summary', { hasText: 'many' }).click();
    await page.getByLabel('Search').pressSequentially('ha');
    await add(cwd, entry({ host: 'newcomer' }));
    await page.clock.fastForward(30_000);
    await page.getByText('newcomer').waitFor();
    await page.keyboard.type('lf');
    expect(await page.getByLabel('Search').inputValue()).toBe('half');
    expect(await page.locator('details[open] h2').allTextContents()).toEqual(['many']);
    expect([await page.isVisible('.lost'), problems]).toEqual([false, []]);
    await own.stop();
    await page.clock.fastForward(30_000);
    await page.getByText('Varys does not answer').waitFor();
  });

  test('a mistyped address and a refused login are styled pages', async () => {
    const cwd = folderWith(CONFIG);
    await varys(cwd, 'user add ann --password-stdin', { input: 'a long secret' });
    const shut = await serve(cwd);
    for (const [url, status] of [
      [`${server.origin}/dashboard/incidnets`, 404],
      [`${server.origin}/no/such`, 404],
      [shut.origin, 401],
    ]) {
      const page = await newPage({ httpCredentials: { username: 'ann', password: 'wrong' } });
      expect((await page.goto(url)).status()).toBe(status);
      const paper = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      expect(paper).toBe('rgb(244, 245, 247)');
      await page.close();
    }
  });
});
