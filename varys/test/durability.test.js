import { chmodSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../test/support/process.js';
import { runSql } from './support/sqlite.js';
import { ECHO, folderWith, MAIN, serve, varys, varysJson } from './support/varys.js';

const idsIn = async (cwd) => (await varysJson(cwd, 'history')).map(({ id }) => id);
const contentsOf = (cwd) =>
  readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name)).toString('base64')]);

function expectUnkept({ status, stdout, stderr }, cause) {
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    info: { partitions: {} },
    stored: false,
    store_error: expect.stringContaining(cause),
  });
  expect(stderr).toMatch(/not kept\. Cannot use the history in \S+checks\.sqlite/);
}

test('several commands can make the file at once', async () => {
  const cwd = folderWith();
  const results = await Promise.all(Array.from({ length: 8 }, () => varysJson(cwd, 'diskusage')));
  expect((await idsIn(cwd)).sort()).toEqual(results.map(({ id }) => id).sort());
});

test('every answered result survives SIGKILL, with commands writing beside the server', async () => {
  const cwd = folderWith({ 'checks/echo.ts': ECHO });
  const server = await serve(cwd);
  const answered = [];
  const client = async () => {
    for (let count = 0; count < 20_000; count++) answered.push((await server.post('/Echo')).json);
  };
  const load = Promise.allSettled(Array.from({ length: 16 }, client));
  const fromCommands = await Promise.all(
    Array.from({ length: 4 }, () => varysJson(cwd, 'diskusage')),
  );
  await server.stop('SIGKILL');
  await load;
  const ids = await idsIn(cwd);
  const kept = new Set(ids);
  expect(answered.length).toBeGreaterThan(16);
  expect([...answered, ...fromCommands].filter(({ id }) => !kept.has(id))).toEqual([]);
  expect(kept.size).toBe(ids.length);
});

test('a file that is moved away under the server keeps its results, and a new one begins', async () => {
  const cwd = folderWith();
  const server = await serve(cwd);
  const first = (await server.get('/Load')).json;
  renameSync(join(cwd, 'checks.sqlite'), join(cwd, 'old.sqlite'));
  const second = (await server.get('/Load')).json;
  expect([
    await varysJson(cwd, 'history --store old.sqlite'),
    await varysJson(cwd, 'history'),
  ]).toEqual([[first], [second]]);
});

test('a disk that takes no more gives the result, and keeps what it had', async () => {
  const cwd = folderWith();
  const { id } = await varysJson(cwd, 'diskusage');
  const args = [
    '-c',
    'ulimit -f 8; exec "$@"',
    'sh',
    process.execPath,
    MAIN,
    'diskusage',
    '--format',
    'json',
  ];
  expectUnkept(await run('sh', args, { cwd }), 'disk is full');
  expect(await idsIn(cwd)).toEqual([id]);
});

test('a read-only folder is named', async () => {
  const cwd = folderWith();
  chmodSync(cwd, 0o555);
  // Root ignores permissions until it gives up that right.
  const asPlainUser =
    process.getuid() === 0
      ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override']
      : [];
  const [command, ...args] = [
    ...asPlainUser,
    process.execPath,
    MAIN,
    'diskusage',
    '--format',
    'json',
  ];
  expectUnkept(await run(command, args, { cwd }), 'read-only');
  chmodSync(cwd, 0o755);
});

function edit(cwd, statement) {
  runSql(join(cwd, 'checks.sqlite'), statement);
  return cwd;
}

test.each([
  [
    'a corrupt file',
    'corrupt',
    async () => folderWith({ 'checks.sqlite': 'not a database '.repeat(100) }),
  ],
  [
    'another program’s database',
    "another program's",
    async (cwd = folderWith()) => edit(cwd, 'create table notes (text)'),
  ],
  [
    'a file from a newer version',
    'format 99, from a newer Varys',
    async (cwd = folderWith()) =>
      (await varys(cwd, 'diskusage')) && edit(cwd, 'update varys_schema set version = 99'),
  ],
])('%s is explained and left untouched', async (_, cause, prepare) => {
  const cwd = await prepare();
  const before = contentsOf(cwd);
  expectUnkept(await varys(cwd, 'diskusage --format json'), cause);
  expect(await varys(cwd, 'history')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining(cause),
  });
  const server = await serve(cwd);
  expect(await server.get('/DiskUsage')).toMatchObject({ status: 200, json: { stored: false } });
  expect((await server.get('/history')).status).toBe(503);
  expect(contentsOf(cwd)).toEqual(before);
});
