// What has happened stays as it happened, whatever is configured later.
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { uptimeCommand } from '../src/cli/uptime.ts';
import { uptimeRoutes } from '../src/server/uptime.ts';
import { describeWithPostgres } from './support/postgres.js';
import { entry } from './support/results.js';
import { folderWith } from './support/varys.js';
import { newWorld } from './support/world.js';

const MINUTE = 60_000;
const ALWAYS = { from: '00:00', to: '24:00', time_zone: 'UTC', reason: 'Works' };
const now = () => new Date().toISOString();

async function json(varys, url) {
  return (await uptimeRoutes(varys).request(url, {}, { incoming: { url } })).json();
}

async function printed(varys) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await uptimeCommand(varys, undefined, { format: 'pretty' });
  const [[text]] = log.mock.calls;
  log.mockRestore();
  return text;
}

function suite(newStore) {
  async function setUp() {
    const world = await newWorld(await newStore());
    let running;
    const restart = async (options) => {
      await running?.stop();
      running = await world.start({ alerts: [], ...options });
      return running;
    };
    return { world, restart };
  }

  test.each([true, false])(
    "a removed instance's incident ends then, even if it comes back (a server: %s)",
    async (isServer) => {
      const { world, restart } = await setUp();
      const first = await (await restart({ names: ['web', 'db'], isServer })).run(false);
      world.step(2 * MINUTE);
      const end = now();
      const ended = { id: first.id, end, duration_ms: 2 * MINUTE, failures: 1 };
      for (let starts = 0; starts < 2; starts++) {
        const varys = await restart({ names: ['db'], isServer });
        world.step(MINUTE);
        expect((await json(varys, '/incidents.json')).incidents).toMatchObject([ended]);
        expect((await json(varys, '/uptime.json')).checks).toMatchObject([
          { down_since: null, uptime: { '24h': { down_ms: 2 * MINUTE } } },
        ]);
        for (const path of ['/dashboard/incidents', '/dashboard/check?check=web'])
          expect(await varys.page(path)).toMatch(new RegExp(`datetime="${end}".*?<td>2 min<`));
        expect(await varys.store.history({ limit: 9 })).toMatchObject([{ id: first.id }]);
        expect(await printed(varys)).toContain(`${end.slice(0, 19)}Z  2 min`);
      }
      const varys = await restart({ isServer });
      const again = await varys.run(false);
      expect((await json(varys, '/incidents.json')).incidents).toMatchObject([
        { id: again.id, end: null },
        ended,
      ]);
      expect((await json(varys, '/uptime.json')).checks[0].down_since).toBe(again.timestamp);
      expect(await varys.page()).toContain(`Down since <time datetime="${again.timestamp}"`);
    },
  );

  test('the incident of a check that retired by going stale ends there', async () => {
    const { restart } = await setUp();
    const varys = await restart();
    await varys.store.add(entry({ status: 'failed' }, 3 * 3600));
    const end = new Date(Date.now() - 120 * MINUTE).toISOString();
    expect((await json(varys, '/incidents.json')).incidents).toMatchObject([{ end }]);
    expect((await json(varys, '/incidents.json?since=1h')).incidents).toEqual([]);
  });

  test.each([
    ['added and removed', {}, { silences: [ALWAYS] }],
    [
      'given an instance by its tag',
      { silences: [{ ...ALWAYS, tags: ['db'] }], names: ['web', 'db'] },
      {
        silences: [{ ...ALWAYS, tags: ['db'] }],
        instances: { web: { check: 'Tcp', input: { host: '127.0.0.1', port: 1 }, tags: ['db'] } },
      },
    ],
  ])('a window that is %s counts only while it was in effect', async (_, outside, inside) => {
    const { world, restart } = await setUp();
    let varys;
    for (const options of [outside, inside, inside, outside]) {
      varys = await restart(options);
      for (const status of ['failed', 'passed']) {
        await varys.store.add(entry({ check: 'web', status }));
        world.step(MINUTE);
      }
    }
    const { incidents } = await json(varys, '/incidents.json');
    expect(incidents.map(({ silenced_ms }) => silenced_ms)).toEqual([0, MINUTE, MINUTE, 0]);
    const mark = /All of it in a maintenance window \(Works\)/g;
    expect((await varys.page('/dashboard/incidents')).match(mark)).toHaveLength(2);
    expect((await printed(varys)).match(mark)).toHaveLength(2);
  });

  test("a check lists its host's silences only from its own time", async () => {
    const { restart } = await setUp();
    const varys = await restart({ names: ['One', 'young'] });
    for (const [check, hours] of [
      ['One', 72],
      ['gone', 71.9],
      ['One', 48],
      ['One', 0.2],
      ['young', 0.1],
    ])
      await varys.store.add(entry({ check }, hours * 3600));
    for (const [check, count] of Object.entries({ One: 2, gone: 1, young: 0 })) {
      const { silent_hosts } = await json(varys, `/incidents.json?check=${check}`);
      const page = await varys.page(`/dashboard/check?check=${check}`);
      expect([silent_hosts.length, page.split('silent host').length - 1]).toEqual([count, count]);
    }
  });

  test('a refused connection is a gap in the chart, and no part of the mean', async () => {
    const { world, restart } = await setUp();
    const varys = await restart();
    const timed = (value) => ({ figures: [{ name: 'time', value, unit: 'ms' }] });
    const refused = { status: 'failed', info: { problem: 'refused', time_ms: 0 } };
    const [current, older] = [{ figures: [] }, timed(0)].map((each) => ({ ...refused, ...each }));
    for (const fields of [timed(30), current, timed(40), older, timed(50)]) {
      await varys.store.add(entry({ check: 'web', stale_at: '2999-01-01T00:00Z', ...fields }));
      world.step(240 * MINUTE);
    }
    for (const range of ['24h', '30d']) {
      const page = await varys.page(`/dashboard/check?check=web&range=${range}`);
      expect(page).toContain('min 30 ms · mean 40 ms · max 50 ms');
      expect([page.match(/class="plot"/g).length, page.match(/\dh0/g).length]).toEqual([1, 3]);
    }
  });
}

describe('SQLite', () => suite(() => join(folderWith(), 'checks.sqlite')));
describeWithPostgres('PostgreSQL', (cluster) => suite(cluster.newDatabase));
