import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../test/support/http.js';
import { run } from '../../test/support/process.js';
import { describeWith, findProgram } from '../../test/support/tools.js';
import { parseSchedule } from '../src/config/schedule.ts';
import { checkFile, folderWith, serve, varys, writeFiles } from './support/varys.js';

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

/** A project whose one instance fails until the file `ok` exists, and a webhook that hears of it. */
async function watched({ after, schedule = '', more = {} }) {
  const hook = { status: 200, refused: [], heard: [] };
  const server = createServer(async (request, response) => {
    (hook.status === 200 ? hook.heard : hook.refused).push({
      ...(await json(request)),
      key: request.headers['x-key'],
    });
    response.writeHead(hook.status).end();
  });
  const { origin, close } = await listen(server);
  onTestFinished(close);
  const config = `host: a
instances: { flag: { check: FileAge, input: { path: ok }, ${schedule} } }
alerts: [{ webhook: '${origin}/secret', after: ${after}, headers: { X-Key: k } }]`;
  return {
    hook,
    events: () => hook.heard.map(({ event }) => event),
    cwd: folderWith({ 'varys.yml': config, ...more }),
  };
}

test('an alert comes after N failures in a row, once, and again on recovery', async () => {
  const { cwd, hook, events } = await watched({ after: 2 });
  const step = async (isOk) => {
    if (isOk) writeFiles(cwd, { ok: '' });
    else rmSync(join(cwd, 'ok'), { force: true });
    await varys(cwd, 'run');
    return events().length;
  };
  const counts = [];
  for (const isOk of [false, true, false, false, false, true, true]) counts.push(await step(isOk));
  expect(counts).toEqual([0, 0, 0, 1, 1, 2, 2]);
  expect(hook.heard).toMatchObject([
    {
      event: 'failing',
      host: 'a',
      check: 'flag',
      failures: 2,
      key: 'k',
      text: 'flag on a is failing: ok does not exist',
    },
    { event: 'recovered', failures: 3, result: { status: 'passed' } },
  ]);
});

test('a refused alert is retried, outlives a restart, and is not repeated after one', async () => {
  const { cwd, hook, events } = await watched({ after: 1, schedule: 'schedule: 1s' });
  hook.status = 503;
  let server = await serve(cwd);
  await eventually(() => expect(hook.refused.length).toBeGreaterThan(1));
  expect(server.printed()).not.toContain('secret');
  await server.stop('SIGKILL');
  hook.status = 200;
  server = await serve(cwd);
  await eventually(() => expect(hook.heard.map(({ id }) => id)).toEqual([hook.refused[0].id]));
  await server.stop('SIGTERM');
  const restart = new Date().toISOString();
  server = await serve(cwd);
  await eventually(async () =>
    expect((await server.get(`/history?since=${restart}`)).json.results).not.toEqual([]),
  );
  writeFiles(cwd, { ok: '' });
  await eventually(() => expect(events()).toEqual(['failing', 'recovered']));
});

test('an alert is sent even when nothing can be stored', async () => {
  const { cwd, events } = await watched({
    after: 1,
    more: { 'checks.sqlite': 'corrupt '.repeat(99) },
  });
  expect((await varys(cwd, 'run')).status).toBe(2);
  expect(events()).toEqual(['failing']);
});

test('scheduled runs never overlap', async () => {
  const slow = `let running = 0;\n${checkFile('Slow', 'async info() { const others = running++; await new Promise((done) => setTimeout(done, 1300)); running--; return { others }; }')}`;
  const server = await serve(
    folderWith({
      'checks/slow.js': slow,
      'varys.yml': "instances: { often: { check: Slow, schedule: '* * * * * *' } }",
    }),
  );
  const results = await eventually(async () => {
    const { results: found } = (await server.get('/history')).json;
    expect(found.length).toBeGreaterThan(1);
    return found;
  });
  for (const { info, stale_at, timestamp } of results)
    expect([info.others, stale_at > timestamp]).toEqual([0, true]);
});

test('a result is due again two runs later', () => {
  const now = new Date(2026, 0, 2, 10, 1);
  expect(['5m', '0 9 * * 1-5'].map((text) => parseSchedule(text).secondAfter(now))).toEqual([
    new Date(2026, 0, 2, 10, 11),
    new Date(2026, 0, 6, 9),
  ]);
  expect(() => parseSchedule('0 0 30 2 *')).toThrow('never');
});

async function scrape() {
  const figure = `{ name: 'a"b\\\\\\n', value: 1.5 }`;
  const cwd = folderWith({
    'checks/odd.js': checkFile(
      'Odd',
      `info() {}, test: () => ({ success: false }), figures: () => [${figure}, ${figure}]`,
    ),
  });
  await varys(cwd, 'user add a --password-stdin', { input: 'b' });
  await varys(cwd, 'diskusage');
  const server = await serve(cwd);
  await server.post('/Odd', { auth: 'a:b' });
  expect((await server.get('/metrics')).status).toBe(401);
  return server.get('/metrics', { auth: 'a:b' });
}

test('/metrics needs the password, and answers 200 while a check fails', async () => {
  const { status, headers, text } = await scrape();
  expect([status, headers['content-type']]).toEqual([
    200,
    'text/plain; version=0.0.4; charset=utf-8',
  ]);
  expect(text).toContain('varys_check_success{check="Odd"} 0\n');
  expect(text).toContain('varys_check_figure{check="Odd",figure="a\\"b\\\\\\n",unit=""} 1.5\n');
  expect(text).toContain('varys_check_figure{check="DiskUsage",figure="/",unit="%"}');
});

describeWith(findProgram('promtool'), "Prometheus's promtool", 'promtool', () => {
  test('accepts /metrics', async () => {
    expect(await run('promtool', ['check', 'metrics'], { input: (await scrape()).text })).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
  });
});
