import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { get } from 'node:https';
import { join } from 'node:path';
import { json, text as readAll } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../test/support/http.js';
import {
  checkFile,
  folderWith,
  MAIN,
  makeCertificate,
  serve,
  varysJson,
  writeFiles,
} from './support/varys.js';

const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

/** Resolves to what the server then printed. */
async function reload(server) {
  const from = server.printed().length;
  server.child.kill('SIGHUP');
  await eventually(() => expect(server.printed().slice(from)).toContain('reloaded'));
  return server.printed().slice(from);
}

const saysFailed = async (server) => [
  /^varys_reload_failed 1$/m.test((await server.get('/metrics')).text),
  (await server.get('/dashboard')).text.includes('could not reload'),
];

const says = (word) => checkFile('Says', `info: () => '${word}'`);
const WAIT = `import { existsSync, writeFileSync } from 'node:fs';
async function wait() {
  writeFileSync('begun', '');
  while (!existsSync('go')) await new Promise((done) => setTimeout(done, 20));
}\n`;
const begun = (cwd) => eventually(() => expect(existsSync(join(cwd, 'begun'))).toBe(true));

test('SIGHUP reads instances and checks again, and adds no run to a schedule that is unchanged', async () => {
  const config = (name) =>
    `instances: { kept: { check: Says, schedule: 1h }, ${name}: { check: Says, schedule: 1h } }`;
  const cwd = folderWith({ 'varys.yml': config('old'), 'checks/says.js': says('one') });
  const server = await serve(cwd);
  await eventually(async () => expect((await server.get('/history')).json.results).toHaveLength(2));
  writeFiles(cwd, { 'varys.yml': config('fresh'), 'checks/says.js': says('two') });
  await reload(server);
  expect((await server.get('/old')).status).toBe(404);
  await eventually(async () => expect((await server.get('/history')).json.results).toHaveLength(3));
  expect(await server.stop('SIGTERM')).toEqual([0, null]);
  expect(
    (await varysJson(cwd, 'history')).map(({ check, info }) => `${check} ${info}`).sort(),
  ).toEqual(['fresh two', 'kept one', 'old one']);
});

test('what is broken, or needs a restart, leaves the old configuration running', async () => {
  const files = { 'varys.yml': 'instances: { a: { check: Says } }', 'checks/says.js': says('one') };
  const cwd = folderWith(files);
  const server = await serve(cwd);
  for (const [change, reason] of [
    [{ 'varys.yml': '\nretention: 6M' }, 'varys.yml:2:1: retention'],
    [{ 'varys.yml': '' }, 'it is empty'],
    [{ 'varys.yml': '---\n# Soon\n' }, 'it is empty'],
    [{ 'varys.yml': 'instances:\n' }, 'instances: none is left'],
    [
      { 'varys.yml': `${files['varys.yml']}\nstore: other.sqlite` },
      'store: this changes only with a restart',
    ],
    [
      { 'varys.yml': `${files['varys.yml']}\nhost: other` },
      'host: this changes only with a restart',
    ],
    [{ 'checks/says.js': 'export default {{' }, 'Says no longer loads'],
    [undefined, 'no such file'],
  ]) {
    writeFiles(cwd, { ...files, ...change });
    if (!change) rmSync(join(cwd, 'varys.yml'));
    expect(await reload(server)).toMatch(new RegExp(`not reloaded.*${reason}`));
    expect((await server.get('/a')).json.info).toBe('one');
    expect(await saysFailed(server)).toEqual([true, true]);
  }
  writeFiles(cwd, files);
  await reload(server);
  expect(await saysFailed(server)).toEqual([false, false]);
});

test('a request, a run and an alert that are under way each end once, through many SIGHUPs', async () => {
  const heard = [];
  const held = [];
  const hook = await listen(
    createServer(async (request, response) => {
      const { event, check } = await json(request);
      heard.push(`${event} ${check}`);
      if (heard.length === 1) held.push(response);
      else response.end();
    }),
  );
  onTestFinished(hook.close);
  const cwd = folderWith({
    'checks/slow.js': WAIT + checkFile('Slow', 'info: wait, test: () => ({ success: false })'),
    'varys.yml': `alerts: [{ webhook: '${hook.origin}' }]
instances:
  flag: { check: FileAge, input: { path: ok }, schedule: 1s }
  long: { check: Slow, schedule: 1h, deadline: 1m }`,
  });
  const server = await serve(cwd);
  const runsOf = async (name) => (await server.get(`/history?check=${name}`)).json.results.length;
  const request = server.get('/long');
  await begun(cwd);
  await eventually(() => expect(held).toHaveLength(1));
  const before = await runsOf('flag');
  await eventually(async () => {
    server.child.kill('SIGHUP');
    expect(await runsOf('flag')).toBeGreaterThan(before + 1);
  });
  writeFiles(cwd, { go: '' });
  expect((await request).json.status).toBe('collected');
  held[0].end();
  await eventually(() => expect(heard).toHaveLength(2));
  await reload(server);
  writeFiles(cwd, { ok: '' });
  await eventually(() => expect(heard).toEqual(['failing flag', 'failing long', 'recovered flag']));
  expect(await runsOf('long')).toBe(2);
  const stopped = server.stop('SIGTERM');
  server.child.kill('SIGHUP');
  expect(await stopped).toEqual([0, null]);
}, 60_000);

test.for([
  ['serve --port 0', [0, null]],
  ['load', [null, 'SIGHUP']],
])('a SIGHUP while `%s` starts', async ([line, end]) => {
  const cwd = folderWith({ 'checks/says.js': `${WAIT}await wait();\n${says('one')}` });
  const child = spawn(process.execPath, [MAIN, ...line.split(' ')], { cwd });
  onTestFinished(() => child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  child.stderr.on('data', (text) => String(text).includes('reloaded') && child.kill());
  await begun(cwd);
  child.kill('SIGHUP');
  writeFiles(cwd, { go: '' });
  expect(await exit).toEqual(end);
});

test.skipIf(process.platform !== 'linux')(
  'reloads leave no thread or file open',
  async () => {
    const cwd = folderWith({ 'checks/says.js': says('one') });
    const server = await serve(cwd);
    const count = (kind) => readdirSync(`/proc/${server.child.pid}/${kind}`).length;
    await reload(server);
    const before = { task: count('task'), fd: count('fd') };
    for (const text of ['alerts:', 'instances: { a: { check: Nope } }', 'alerts:', 'alerts:']) {
      writeFiles(cwd, { 'varys.yml': text });
      await reload(server);
    }
    for (const kind of ['task', 'fd'])
      await eventually(() => expect(count(kind)).toBeLessThanOrEqual(before[kind]));
  },
  60_000,
);

test('SIGHUP renews the certificate, unless the new one is wrong', async () => {
  const cwd = folderWith();
  const ca = [makeCertificate(cwd, 'tls', { host: 'IP:127.0.0.1' }).cert];
  const server = await serve(cwd, '--tls-cert tls.pem --tls-key tls.key');
  const shown = async () => {
    const socket = connect({ host: '127.0.0.1', port: new URL(server.origin).port, ca });
    await once(socket, 'secureConnect');
    const { subject } = socket.getPeerCertificate();
    socket.destroy();
    return subject.CN;
  };
  const { cert, key } = makeCertificate(cwd, 'next', { host: 'IP:127.0.0.1' });
  ca.push(cert);
  writeFiles(cwd, { 'tls.pem': String(cert) });
  expect(await reload(server)).toContain('the old certificate stays');
  expect(await shown()).toBe('tls');
  const [metrics] = await once(get(`${server.origin}/metrics`, { ca }), 'response');
  expect(await readAll(metrics)).toContain('varys_reload_failed 1');
  writeFiles(cwd, { 'tls.key': String(key) });
  await reload(server);
  expect(await shown()).toBe('next');
});
