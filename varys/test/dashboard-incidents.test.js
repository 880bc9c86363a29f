// Silent hosts, silenced downtime, the operator's zone and a store that is down, through the server.
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ownRoster } from '../src/fleet/configured.ts';
import { publishWindows } from '../src/fleet/silences.ts';
import { openWorkspace } from '../src/workspace.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { folderWith, serve, varys, varysJson } from './support/varys.js';

const HOUR = 3600;
const AS_PAGE = { headers: { accept: 'text/html' } };
const ago = (hours) => new Date(Date.now() - hours * HOUR * 1000).toISOString();

function suite(newStore) {
  async function fleet(lines = '') {
    const cwd = folderWith({ 'varys.yml': `host: here\nstore: ${await newStore()}\n${lines}` });
    const workspace = await openWorkspace({ config: join(cwd, 'varys.yml') });
    const { store, silences } = workspace;
    onTestFinished(() => Promise.all([store.close(), silences.close()]));
    const add = async (fields, hours) => {
      const made = entry({ stale_at: ago(hours - 2), ...fields }, hours * HOUR);
      await store.add(made);
      return made.result;
    };
    return { cwd, workspace, store, silences, add };
  }

  test('a silent host is listed while it lasts and after, and the future does not end it', async () => {
    const { cwd, store, add } = await fleet();
    const last = await add({ status: 'failed' }, 6);
    await add({ host: 'retired' }, 6);
    await store.publish({
      host: 'retired',
      source: '',
      newestId: 'z',
      listings: [{ name: 'New' }],
    });
    await add({ check: 'Ahead' }, -48);
    const server = await serve(cwd);
    const listed = async () => (await server.get('/incidents.json')).json;
    expect(await listed()).toMatchObject({
      incidents: [{ id: last.id }],
      silent_hosts: [{ host: 'a', start: last.timestamp, end: null }],
    });
    const back = await add({}, 0);
    expect((await listed()).silent_hosts).toMatchObject([{ end: back.timestamp }]);
    expect((await varys(cwd, 'uptime')).stdout).toMatch(/Z +6 h +a +\(silent host\)/);
    const { id } = (await listed()).silent_hosts[0];
    expect((await server.get(`/incidents.json?before=${id}`)).json).toMatchObject({
      incidents: [{ id: last.id }],
      silent_hosts: [],
    });
  });

  test('silent hosts obey the limit, and each list is paged without loss or repeat', async () => {
    const { cwd, add } = await fleet();
    for (const host of ['a', 'b'])
      for (let hours = 40; hours > 0; hours -= 4)
        await add({ host, status: [36, 28, 8].includes(hours) ? 'failed' : 'passed' }, hours);
    const server = await serve(cwd);
    const get = async (query) => (await server.get(`/incidents.json?${query}`)).json;
    const all = await get('');
    expect([all.incidents.length, all.silent_hosts.length]).toEqual([6, 20]);
    const cursors = {
      incidents: (page) => (page.more ? page.incidents.at(-1).id : null),
      silent_hosts: (page) => page.silent_hosts_before,
    };
    for (const limit of [1, 3])
      for (const [list, cursorOf] of Object.entries(cursors)) {
        const seen = [];
        for (let before = ''; before !== null; ) {
          const page = await get(`limit=${limit}&before=${before}`);
          expect(page[list].length).toBeLessThanOrEqual(limit);
          seen.push(...page[list].map(({ id }) => id));
          before = cursorOf(page);
        }
        expect(seen).toEqual(all[list].map(({ id }) => id));
      }
    const { text } = await server.get('/dashboard/incidents?since=3h&limit=1');
    expect(text).toContain(`before=${all.silent_hosts[0].id}`);
  });

  test('downtime is marked in a window, and in a silence until that was lifted', async () => {
    const [from, to] = [5, 2].map((hours) => ago(hours).slice(11, 16));
    const { cwd, workspace, silences, add } = await fleet(
      `silences: [{ from: '${from}', to: '${to}', time_zone: UTC, reason: <b>Backup }]`,
    );
    // The window has been in effect since yesterday.
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(ago(24)) });
    await publishWindows(workspace).finally(() => vi.useRealTimers());
    await workspace.store.publish(ownRoster(workspace));
    for (const host of ['here', 'a']) {
      await add({ host, status: 'failed' }, 4);
      await add({ host }, 3);
    }
    await silences.add(
      { id: 'x', host: 'a', checks: [], tags: [], from: ago(3.5), until: ago(-9) },
      'here',
    );
    await varys(cwd, 'silence lift x');
    expect(await varysJson(cwd, 'silence list')).toEqual([]);
    await add({ status: 'failed' }, 0);
    const { incidents } = await varysJson(cwd, 'uptime');
    expect(
      incidents.map(({ host, silenced_ms }) => [host, Math.round(silenced_ms / 60_000)]),
    ).toEqual([
      ['a', 0],
      ['a', 30],
      ['here', 60],
    ]);
    const server = await serve(cwd);
    expect((await server.get('/dashboard/incidents')).text).toContain(
      'All of it in a maintenance window (&lt;b&gt;Backup)',
    );
    for (const path of ['/dashboard', '/dashboard/check?check=One'])
      expect((await server.get(path)).text).toMatch(/<(?:path|rect) class="hushed"/);
  });

  test("another host's check says what it is and watches, without its secret", async () => {
    const store = await newStore();
    const there = folderWith({
      'varys.yml': `host: there\nstore: ${store}\ninstances:
        backup: { check: FileAge, description: Nightly dump, input: { path: "/no/\${DUMP_TOKEN}" } }`,
    });
    await varys(there, 'run', { env: { ...process.env, DUMP_TOKEN: 'swordfish' } });
    const server = await serve(folderWith({ 'varys.yml': `host: here\nstore: ${store}` }));
    const { text } = await server.get('/dashboard/check?host=there&check=backup');
    expect(text).toMatch(/Nightly dump.*path <code>\/no\/\(hidden\)</);
    expect(text).not.toContain('swordfish');
  });
}

describe('SQLite', () => suite(() => join(folderWith(), 'checks.sqlite')));
describeWithPostgres('PostgreSQL', (cluster) => suite(cluster.newDatabase));

test("pages are in the operator's zone, and their data in UTC", async () => {
  const cwd = folderWith({
    'varys.yml': 'store: a.sqlite\ndashboard: { time_zone: Asia/Kolkata }',
  });
  const { store } = await openWorkspace({ config: join(cwd, 'varys.yml') });
  const timestamp = '2020-12-31T20:00:07.000Z';
  await store.add(entry({ timestamp }));
  await store.add(entry({ status: 'failed', host: 'b' }, -9 * HOUR));
  await store.close();
  const server = await serve(cwd);
  const { text } = await server.get('/dashboard/history');
  expect(text).toMatch(/datetime="2020-12-31T20:00:07.000Z"[^>]*>1 Jan 2021 01:30:07</);
  expect(text).toContain('Times are in Asia/Kolkata.');
  expect((await server.get('/history?host=a')).json.results).toMatchObject([{ timestamp }]);
  expect((await server.get('/dashboard/incidents')).text).toContain('starts in the future');
});

test('a 503 page reloads, without running a check again, and a 404 page does not', async () => {
  const server = await serve(folderWith({ 'checks.sqlite': 'not a database'.repeat(99) }));
  for (const [method, path, status] of [
    ['GET', '/', 503],
    ['POST', '/dashboard/run/Load', 503],
    ['POST', '/dashboard/run/Nope', 404],
  ]) {
    const answer = await server.request(method, path, AS_PAGE);
    expect([answer.status, answer.text.includes('http-equiv="refresh"')]).toEqual([
      status,
      status === 503,
    ]);
  }
  expect((await server.get('/dashboard/run/Load')).headers.location).toBe('/dashboard');
});
