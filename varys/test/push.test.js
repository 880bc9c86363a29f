// Jobs that report: their route, and the manual's crontab. push-times.test.js has when they are late.
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, test, vi } from 'vitest';
import { blocksOf } from '../../test/support/examples.js';
import { freePort, listen } from '../../test/support/http.js';
import { run } from '../../test/support/process.js';
import { receiver } from './support/flags.js';
import { describeWithPostgres } from './support/postgres.js';
import { checkFile, folderWith, serve, varys, varysJson, writeFiles } from './support/varys.js';

const TOKEN = 'Zq7-0123456789_abcdef';
const PATH = `/push/${TOKEN}`;
const job = (input) => ({ check: 'Push', input: { token: TOKEN, every: '1d', ...input } });
const config = (input, more) => ({
  'varys.yml': JSON.stringify({ instances: { backup: job(input) }, ...more }),
});
const newest = async (server) => (await server.get('/history?check=backup')).json.results[0];
const soon = (assertion) => vi.waitFor(assertion, 20_000);

/** Runs the manual's line as cron does: in sh, with a bare environment, and with % as the start of input. */
async function asCron(home, origin, script) {
  const { code } = blocksOf('varys/docs/push.md', new URL(origin).port).find(
    ({ language }) => language === 'crontab',
  );
  const lines = code.replace('TOKEN', TOKEN).trim().split('\n');
  const [command] = lines
    .pop()
    .replace(/^(?:\S+ ){5}/, '')
    .split(/(?<!\\)%/);
  writeFiles(home, { backup: `#!/bin/sh\n${script}\n` });
  chmodSync(join(home, 'backup'), 0o755);
  const env = ['-i', `HOME=${home}`, 'PATH=/usr/bin:/bin', 'SHELL=/bin/sh', ...lines];
  const args = [...env, '/bin/sh', '-c', command.replaceAll('\\%', '%')];
  // Cron would mail any output.
  expect(await run('env', args, { cwd: home })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: '',
  });
}

function cronStory(newStore, hosts) {
  test('the crontab of the manual: on time, late, failing and recovering', async () => {
    const [{ webhook, requests }, store] = [await receiver(), await newStore()];
    const input = { every: '3s', grace: '3s' };
    const folders = hosts.map((host) =>
      folderWith(config(input, { host, store, alerts: [{ webhook }] })),
    );
    const servers = await Promise.all(folders.map((cwd) => serve(cwd)));
    let turn = 0;
    const cron = (script) => asCron(folders[0], servers[turn++ % hosts.length].origin, script);
    const told = (count) => soon(() => expect(requests).toHaveLength(count));
    await cron(String.raw`sleep 0.2; printf '%s\n' '@100% of C:\new'`);
    expect((await servers[0].get(`/history?host=${hosts[0]}`)).json.results[0]).toMatchObject({
      status: 'passed',
      summary: String.raw`@100% of C:\new`,
      figures: [{ name: 'duration', value: expect.toSatisfy((took) => took >= 0.2) }, {}],
    });
    expect(requests).toEqual([]);
    await told(1);
    for (const [index, server] of servers.entries()) {
      const path = `/history?failed=true&host=${hosts[index]}`;
      await soon(async () => expect((await server.get(path)).json.results).toHaveLength(1));
    }
    await cron('true');
    await told(2);
    await cron('echo No space left >&2; exit 28');
    await cron('exit 28');
    await cron('echo Copied');
    await told(4);
    const { incidents } = (await servers[0].get(`/incidents.json?host=${hosts[0]}`)).json;
    expect(incidents.at(-1)).toMatchObject({ check: 'backup', end: expect.any(String) });
    await Promise.all(servers.map((server) => server.stop()));
    expect(requests.map(({ body }) => body.text.replace(/ on \w|for [\d.]+ s/g, ''))).toEqual([
      'backup is failing: no report ; one is due every 3s, with a grace of 3 s',
      'backup has recovered: the job reported in time',
      'backup is failing: the job exited with 28: No space left',
      'backup has recovered: Copied',
    ]);
    const [first, second, third, fourth] = requests.map(({ body }) => body.host);
    expect([second, fourth]).toEqual([first, third]);
  }, 60_000);
}

describe('in SQLite', () => cronStory(() => undefined, ['a']));

describeWithPostgres('on two hosts with PostgreSQL', (cluster) => {
  cronStory(cluster.newDatabase, ['a', 'b']);

  test('a report waits for PostgreSQL, through a restart', async () => {
    const [{ webhook, requests }, store] = [await receiver(), await cluster.newDatabase()];
    const cwd = folderWith(config({}, { store, alerts: [{ webhook }] }));
    const server = await serve(cwd);
    await server.get(PATH);
    await cluster.crash();
    const answers = [await server.get(`${PATH}/start`), await server.get(`${PATH}/3`)];
    const tested = await server.post('/backup');
    await server.stop('SIGKILL');
    await cluster.start();
    expect(answers.map(({ status }) => status)).toEqual([200, 200]);
    expect(tested.json.status).toBe('passed');
    await serve(cwd);
    await soon(() => expect(requests).toHaveLength(1));
    expect(requests[0].body.result).toMatchObject({
      summary: 'the job exited with 3',
      info: { reports: 2, last_report: { duration_seconds: expect.any(Number) } },
    });
  });
});

test('a report that cannot be stored is refused', async () => {
  const store = `postgres://varys@127.0.0.1:${await freePort()}/down`;
  const server = await serve(
    folderWith({ ...config({}, { store, spool: 'spool' }), spool: 'No database' }),
  );
  expect(await server.get(PATH)).toMatchObject({
    status: 503,
    json: { error: 'The report was not kept. Try again' },
  });
});

test('the crontab of the manual sends little of a long output', async () => {
  const sizes = [];
  const { origin, close } = await listen(
    createServer(async (incoming, response) => {
      sizes.push((await buffer(incoming)).length);
      response.end();
    }),
  );
  await asCron(folderWith(), origin, 'seq 300000').finally(close);
  expect(sizes).toEqual([0, 5000]);
});

test('takes what curl sends, as one line of text', async () => {
  const cwd = folderWith({
    ...config(),
    big: 'é'.repeat(1_500_000),
    wide: Buffer.from('\ufeffGröße 日本\r\n', 'utf16le'),
    latin: Buffer.from('Größe', 'latin1'),
    odd: 'a\0\x1b[31mb\u202e\r\nc',
  });
  const server = await serve(cwd);
  for (const [suffix, args, status, summary] of [
    ['/fail', ['--head'], 'failed', 'the job reported a failure'],
    ['/0?rid=1', [], 'passed', 'the job reported in time'],
    ['/255', ['-d', 'a=1+2&b=%41'], 'failed', 'the job exited with 255: a=1+2&b=%41'],
    ['/start', ['-d', 'ignored'], 'failed', 'the job exited with 255: a=1+2&b=%41'],
    ['/', ['-H', 'Content-Type: application/json', '-d', '{"a"'], 'passed', '{"a"'],
    ['', ['--data-binary', '@wide'], 'passed', 'Größe 日本'],
    [
      '',
      ['-H', 'Content-Type: text/plain; charset="ISO-8859-1"', '-d', '@latin'],
      'passed',
      'Größe',
    ],
    ['', ['-H', 'Content-Type: text/plain; charset=binary', '-d', 'é'], 'passed', 'é'],
    ['', ['-F', 'log=all done'], 'passed', 'all done'],
    ['', ['--data-binary', '@big'], 'passed', 'é'.repeat(300)],
    ['', ['-H', 'Transfer-Encoding: chunked', '--data-binary', '@odd'], 'passed', 'ab c'],
  ]) {
    const url = server.origin + PATH + suffix;
    expect((await run('curl', ['-fs', '--noproxy', '*', ...args, url], { cwd })).status).toBe(0);
    const info = { running_since: suffix === '/start' ? expect.any(String) : null };
    expect(await newest(server)).toMatchObject({ status, summary, info });
  }
});

test('a report whose body is slow is answered, so that it is not sent again', async () => {
  const server = await serve(folderWith(config()));
  const upload = request(`${server.origin}${PATH}/2`, { method: 'POST' });
  upload.write('Half of it');
  const [{ statusCode }] = await once(upload, 'response');
  upload.destroy();
  expect(statusCode).toBe(200);
  expect((await newest(server)).summary).toBe('the job exited with 2: Half of it');
});

test('a report survives a kill, and `varys run` reads it without telling it again', async () => {
  const { webhook, requests } = await receiver();
  const cwd = folderWith(config({}, { alerts: [{ webhook }] }));
  const server = await serve(cwd);
  await server.post(`${PATH}/3`, { body: 'Disk full' });
  await soon(async () => expect((await server.get('/metrics')).text).toContain('alerts_waiting 0'));
  await server.stop('SIGKILL');
  const results = await varysJson(cwd, 'run');
  expect([results.exit, results[0].summary]).toEqual([2, 'the job exited with 3: Disk full']);
  await (await serve(cwd)).get(PATH);
  await soon(() =>
    expect(requests.map(({ body }) => body.event)).toEqual(['failing', 'recovered']),
  );
});

test('the token shows nowhere, and what a job says stays text', async () => {
  const { webhook, requests } = await receiver();
  const instances = {
    backup: { ...job(), description: `curl ${PATH}` },
    other: job({ token: 'another-0123456789' }),
    quoting: { check: 'FileAge', input: { path: PATH } },
  };
  const cwd = folderWith(config({}, { instances, alerts: [{ webhook }] }));
  const server = await serve(cwd);
  const body = `<script>x</script> <!channel> + curl ${PATH} ${'.'.repeat(245)} ${TOKEN}`;
  for (const path of [PATH, '/push/another-0123456789']) await server.post(`${path}/1`, { body });
  await server.post('/quoting');
  await soon(() => expect(requests).toHaveLength(2));
  const pages = ['', '/check?check=backup', '/history', '/incidents'].map((p) => `/dashboard${p}`);
  const html = await Promise.all(pages.map(async (path) => (await server.get(path)).text));
  for (const page of html) expect(page).toContain('&lt;script&gt;x');
  expect(requests[0].body.text).toContain('‹!channel›');
  const said = [...html, ...requests.map(({ text }) => text)];
  for (const path of ['/', '/history', '/metrics', '/openapi.json', '/backup', '/incidents.json'])
    said.push((await server.get(path)).text);
  expect(said.join()).toContain('varys_check_figure{check="backup",figure="age",unit="s"}');
  await server.stop();
  said.push(server.printed());
  for (const name of readdirSync(cwd).filter((each) => each.includes('sqlite')))
    said.push(readFileSync(join(cwd, name), 'latin1'));
  expect(said.filter((text) => text.includes(TOKEN.slice(0, 7)))).toEqual([]);
});

test('only a report gets past the login and a shut service', async () => {
  const cwd = folderWith(config());
  const server = await serve(cwd);
  const document = (await server.get('/openapi.json')).json;
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  expect(document.paths['/push/{token}/{signal}'].post.security).toEqual([]);
  const headers = { host: 'varys.example.com', 'x-forwarded-for': '192.0.2.1' };
  for (const shut of [403, 401]) {
    expect(await server.post(PATH, { headers })).toMatchObject({ status: 200, text: 'OK' });
    for (const path of ['/backup', '/history', '/push', `${PATH}/0/x`, '/dashboard'])
      expect((await server.get(path, { headers })).status).toBe(shut);
    await varys(cwd, 'user add admin --password-stdin', { input: 'a long password' });
  }
});

test('a wrong token learns nothing, and a flood holds up no other job', async () => {
  const instances = { backup: job(), other: job({ token: 'another-0123456789' }) };
  const server = await serve(folderWith(config({}, { instances })));
  const answer = async (method, path) => {
    const { status, text } = await server.request(method, path);
    return `${status} ${text}`;
  };
  for (const token of ['backup', TOKEN.slice(0, -1), TOKEN.toLowerCase(), '%00', '%zz'])
    expect(await answer('GET', `/push/${token}/fail`)).toMatch(/^404 .*No job has this token/);
  for (const [method, suffix, status] of [
    ['GET', '/256', 400],
    ['GET', '/-1', 400],
    ['POST', '/log', 400],
    ['DELETE', '', 405],
  ]) {
    const wrong = await answer(method, `/push/wrong${suffix}`);
    expect([await answer(method, PATH + suffix), Number.parseInt(wrong, 10)]).toEqual([
      wrong,
      status,
    ]);
  }
  const flood = await Promise.all(Array.from({ length: 120 }, () => server.get(PATH)));
  const taken = flood.filter(({ status }) => status === 200).length;
  expect(flood.filter(({ status }) => status === 429)).toHaveLength(120 - taken);
  expect(taken).toSatisfy((count) => count >= 30 && count < 80);
  expect((await newest(server)).info.reports).toBe(taken);
  expect((await server.get('/push/another-0123456789')).status).toBe(200);
});

test('a reload keeps a job, and a new token ends its alert', async () => {
  const { webhook, requests } = await receiver();
  const more = { alerts: [{ webhook }] };
  const cwd = folderWith(config({}, more));
  const server = await serve(cwd);
  const reload = async (input, isDone) => {
    writeFiles(cwd, config(input, more));
    server.child.kill('SIGHUP');
    await soon(isDone);
  };
  await server.get(`${PATH}/fail`);
  await reload({ every: '2d' }, async () =>
    expect((await server.post('/backup')).json).toMatchObject({
      status: 'failed',
      input: { every: '2d' },
    }),
  );
  await reload({ token: 'another-0123456789' }, () => expect(requests).toHaveLength(2));
  expect(requests[1].body).toMatchObject({ check: 'backup', retired: true });
  expect((await server.get(PATH)).status).toBe(404);
  expect((await server.get('/push/another-0123456789')).status).toBe(200);
});

test.each([
  [{ backup: job({ token: TOKEN.slice(0, 15) }) }, 'backup.input.token: expected 16 to 200'],
  [{ backup: job({ token: `${TOKEN}/x` }) }, 'openssl rand -hex 16'],
  [{ one: job(), two: job() }, 'two.input.token: one has the same one'],
  [{ backup: job({ every: undefined }) }, 'every: required'],
  [{ backup: job({ every: 'daily' }) }, 'every: expected a duration such as 1d, or a cron'],
  [{ backup: job({ every: '0 0 30 2 *' }) }, 'that time does not recur'],
  [{ backup: job({ every: '1M' }) }, 'M is read as minutes'],
  [{ backup: job({ grace: '30' }) }, 'grace: expected a duration from 1s'],
  [{ backup: job({ time_zone: 'BST' }) }, 'time_zone: expected a time zone'],
])('%j is refused', async (instances, message) => {
  const { status, stderr } = await varys(folderWith(config({}, { instances })), 'run');
  expect([status, stderr]).toEqual([3, expect.stringContaining(message)]);
  expect(stderr).toMatch(/varys\.yml:1/);
  expect(stderr).not.toContain(TOKEN.slice(0, 7));
});

test("a check of the user's named Push is run as it was written", async () => {
  const cwd = folderWith({
    'checks/push.js': checkFile('Push', 'info: () => 7'),
    'varys.yml': 'instances: { mine: { check: Push } }',
  });
  expect(await varysJson(cwd, 'run')).toMatchObject([{ status: 'passed', info: 7 }]);
});
