import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort, send } from '../../test/support/http.js';
import { describeWith, findProgram } from '../../test/support/tools.js';
import { folderWith, serve, varys, writeFiles } from './support/varys.js';

const nginx = findProgram('nginx', ['/usr/sbin']);
const addUser = (cwd) => varys(cwd, 'user add a --password-stdin', { input: 'b' });
const shut = (text) => ({ status: 403, text: expect.stringContaining(text) });
const PUBLIC = { 'varys.yml': 'dashboard: { url: https://varys.example.com/ }' };

const PROXIES = {
  bare: '',
  modern: 'proxy_http_version 1.1;',
  upgrading: 'proxy_http_version 1.1; proxy_set_header Connection "upgrade";',
  host: 'proxy_http_version 1.1; proxy_set_header Host $host;',
  forwarding: 'proxy_http_version 1.1; proxy_set_header X-Forwarded-For $remote_addr;',
};

const all = (status) => Object.keys(PROXIES).map(() => status);

/** Gives a way to run a check through each of nginx's set-ups. */
async function behindNginx({ origin }) {
  const port = await freePort();
  const cwd = folderWith({
    'nginx.conf': `daemon off; master_process off; pid pid; error_log log; events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  server {
    listen 127.0.0.1:${port};
    ${Object.entries(PROXIES)
      .map(([name, lines]) => `location /${name}/ { proxy_pass ${origin}/; ${lines} }`)
      .join('\n')}
  }
}`,
  });
  const child = spawn(nginx, ['-p', cwd, '-c', 'nginx.conf', '-e', 'log']);
  const exit = once(child, 'exit');
  onTestFinished(() => child.kill() && exit);
  const ask = (path, more) =>
    send(`http://127.0.0.1:${port}${path}`, { headers: { host: 'varys.example.com' }, ...more });
  await vi.waitFor(async () => expect((await ask('/bare/health')).status).toBe(200), 10_000);
  return (auth) =>
    Promise.all(
      Object.keys(PROXIES).map(async (name) => (await ask(`/${name}/Memory`, { auth })).status),
    );
}

describeWith(nginx, 'nginx', 'behind nginx', () => {
  test('nobody is answered before the first user, or after the last', async () => {
    const cwd = folderWith();
    const server = await serve(cwd);
    const statuses = await behindNginx(server);
    expect(await statuses()).toEqual(all(403));
    expect((await server.get('/Memory')).status).toBe(200);
    await addUser(cwd);
    expect(await statuses()).toEqual(all(401));
    expect(await statuses('a:b')).toEqual(all(200));
    expect((await varys(cwd, 'user remove a')).stdout).toContain('stays shut');
    expect(await statuses('a:b')).toEqual(all(403));
  });

  test('--open answers until there is a user, and to no other name', async () => {
    const cwd = folderWith({ ...PUBLIC, 'checks.sqlite.users': '' });
    const server = await serve(cwd, '--open');
    const statuses = await behindNginx(server);
    expect(await statuses()).toEqual(all(200));
    expect((await server.get('/', { headers: { host: 'example.org' } })).status).toBe(403);
    await addUser(cwd);
    expect(await statuses()).toEqual(all(401));
  });
});

test('each header that a proxy adds is refused, with the fix', async () => {
  const server = await serve(folderWith());
  const names =
    'Forwarded Via X-Forwarded-For X-Forwarded-Host X-Forwarded-Proto X-Real-IP CF-Connecting-IP True-Client-IP X-Envoy-External-Address';
  for (const name of names.split(' '))
    expect(await server.get('/', { headers: { [name]: '' } })).toMatchObject(
      shut('varys user add'),
    );
});

test('a service that had a user is shut after a restart, and when its file goes', async () => {
  const cwd = folderWith();
  await addUser(cwd);
  await varys(cwd, 'user remove a');
  const server = await serve(cwd);
  expect(await server.get('/')).toMatchObject(shut('No user is left'));
  rmSync(join(cwd, 'checks.sqlite.users'));
  expect((await server.get('/health')).status).toBe(200);
  expect(await server.get('/')).toMatchObject(shut('No user is left'));
});

test('a public dashboard.url shuts it, and no reload opens it', async () => {
  const cwd = folderWith({ 'varys.yml': 'dashboard: { url: "http://localhost:8080" }' });
  const server = await serve(cwd);
  expect((await server.get('/')).status).toBe(200);
  for (const [count, files] of [PUBLIC, { 'varys.yml': 'stale_after: 1h' }].entries()) {
    writeFiles(cwd, files);
    server.child.kill('SIGHUP');
    await vi.waitFor(
      () => expect(server.printed().match(/: reloaded/g)).toHaveLength(count + 1),
      5000,
    );
    expect(await server.get('/')).toMatchObject(shut('public dashboard.url'));
  }
});

test('--open listens on no address that it does not know for loopback', async () => {
  expect(await varys(folderWith(), 'serve --open --port 0 --host 127.1')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('loopback only'),
  });
});

test('the users file may be saved as UTF-16', async () => {
  const cwd = folderWith();
  await addUser(cwd);
  const text = readFileSync(join(cwd, 'checks.sqlite.users'), 'utf8').replace('\n', '\r\n');
  writeFiles(cwd, { 'checks.sqlite.users': Buffer.from(`\ufeff${text}`, 'utf16le') });
  expect((await varys(cwd, 'user list')).stdout).toBe('a\n');
});
