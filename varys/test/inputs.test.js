import { readdirSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, test } from 'vitest';
import { run } from '../../test/support/process.js';
import { parsePostgresUrl, storeProblem } from '../src/store/address.ts';
import { openWorkspace } from '../src/workspace.ts';
import { describeWithPostgres } from './support/postgres.js';
import {
  checkFile,
  folderWith,
  MAIN,
  makeCertificate,
  serve,
  varys,
  varysJson,
} from './support/varys.js';

const opened = (text) =>
  openWorkspace({ config: `${folderWith({ 'varys.yml': text })}/varys.yml` });
const instance = async (check, input, more = '') =>
  (
    await opened(`instances:\n  a:\n    check: ${check}\n    input: ${input}\n    ${more}`)
  ).targets.find('a');

describe('a value in varys.yml', () => {
  test('arrives as typed', async () => {
    const args = '0644 1e3 1.10 yes True ~ null 0x1F +1 .inf 12345678901234567890'.split(' ');
    expect((await instance('Plugin', `{ command: true, args: [${args}] }`)).fixed).toEqual({
      command: 'true',
      args,
    });
  });

  test.each(['[1:]', '[[a]]', '[!a b]', '~', '[&a ]'])('args: %s is refused', (args) =>
    expect(instance('Plugin', `{ command: a, args: ${args} }`)).rejects.toThrow(/yml:4:.*quotes/),
  );

  test('is not lost as a comment', () =>
    expect(instance('Tcp', '\n      expect: #ready\n      host: a\n      port: 1')).rejects.toThrow(
      /yml:5:.*quotes/,
    ));

  test('may be quoted, empty or merged', async () => {
    const { alerts, targets } = await opened(`store:
instances:
  a: &a
    check: Load
    description: # later
    tags: 1.10
  b: { <<: *a, input: }
alerts: { webhook: "http://127.0.0.1/", after: "3", headers: { X-Version: 1.10 } }`);
    expect(alerts).toMatchObject([{ after: 3, headers: { 'X-Version': '1.10' } }]);
    expect(targets.find('b').tags).toEqual(['1.10']);
  });

  test('takes its type from the schema at any depth', async () => {
    const cwd = folderWith({
      'checks/a.ts': checkFile(
        'A',
        'input: z.object({ o: z.object({ n: z.number(), r: z.record(z.string(), z.string()) }), j: z.json() }), info: (input) => input',
      ),
      'varys.yml':
        'instances: { b: { check: A, input: { o: { n: "${N}", r: { 01: 1.0 } }, j: [1, "1"] } } }',
    });
    const { info } = await varysJson(cwd, 'b', { env: { ...process.env, N: '7' } });
    expect(info).toEqual({ o: { n: 7, r: { '01': '1.0' } }, j: [1, '1'] });
  });
});

test.each([
  ['Tcp', '{ host: a, port: 1, timeout_ms: 30000 }', '', 35_000],
  ['Tcp', '{ host: a, port: 1, timeout_ms: 30000 }', 'deadline: 2s', 2000],
  ['Plugin', '{ command: a }', '', 20_000],
  ['Plugin', '{ command: a, args: [-t, 60] }', '', 65_000],
  ['Plugin', '{ command: a, args: --timeout=30:2 }', '', 35_000],
])('the deadline of %s %s %s is %i', async (check, input, more, deadline) => {
  expect((await instance(check, input, more)).deadline).toBe(deadline);
});

describe('a store', () => {
  test.each([
    'postgres:/u:hush@h/db',
    'postgresql:db',
    'postgres//u:hush@h',
    'MySQL://h',
    'postgresql+psycopg://h',
    'jdbc:postgresql://h',
    'host=h password=hush',
    'u:hush@h/db',
    'h:5432/db',
    ':memory:',
  ])('%s is refused', async (store) => {
    const { message } = await openWorkspace({ store }).catch((error) => error);
    expect(message).toContain('looks like a database address');
    expect(message).not.toContain('hush');
    await expect(opened(`\nspool: "${store}"`)).rejects.toThrow('yml:2:1: spool: this looks');
  });

  test.each(['a.sqlite', 'C:\\a.db', './host=a', 'at-10:30.db', 'POSTGRES://h/db'])(
    '%s is taken',
    (store) => expect(storeProblem(store)).toBeUndefined(),
  );

  test('never has part of a password in its name', () => {
    expect(() => parsePostgresUrl('postgres://u:12/hush@h/db')).toThrow('Percent-encode');
    expect(parsePostgresUrl('postgres://u:a#b?c@d@h/db').name).toBe('postgres://h/db');
  });

  test.each(['history', 'forget a'])('that is missing is not made by %s', async (line) => {
    const cwd = folderWith();
    expect(await varys(cwd, `${line} --store no/such.sqlite`)).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('missing'),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describeWithPostgres('an address in PostgreSQL', (cluster) => {
  const history = (store, env) =>
    varys(folderWith({ 'varys.yml': `store: ${store}` }), 'history', {
      env: { ...process.env, ...env },
    });
  const reload = async (url, ...statements) => {
    for (const text of statements) await cluster.query(url, text);
    await cluster.crash();
    await cluster.start();
  };

  test('follows sslmode, and takes any password from the environment', async () => {
    const url = await cluster.newDatabase();
    const statuses = async (...modes) =>
      (await Promise.all(modes.map((mode) => history(`${url}?sslmode=${mode}`)))).map(
        ({ status }) => status,
      );
    expect(await statuses('prefer', 'require')).toEqual([0, 3]);

    const PASSWORD = 'a/b#c@d%41 ?:+é';
    const { cert, key } = makeCertificate(folderWith(), 'db');
    const write = (file, text) =>
      `copy (select unnest(string_to_array('${text}', E'\\n'))) to program 'umask 077; cat > ${file}'`;
    await reload(
      url,
      `create role shy superuser login password '${PASSWORD}'`,
      write('server.crt', cert),
      write('server.key', key),
      write(
        'pg_hba.conf',
        'hostssl all shy 127.0.0.1/32 scram-sha-256\nhostssl all varys 127.0.0.1/32 trust',
      ),
      'alter system set ssl = on',
    );
    expect(await statuses('allow', 'require', 'disable', 'verify-full')).toEqual([0, 0, 3, 3]);
    for (const mode of ['allow', 'prefer', 'require'])
      expect((await history(`${url}?sslmode=${mode}`)).stderr).toMatch(
        /^varys: .* did not verify the server's certificate. Use sslmode=verify-full.*\n$/,
      );
    expect(await history(`${url}?sslmode=no-verify`)).toMatchObject({ status: 0, stderr: '' });
    const shy = url.replace('varys:hush', 'shy:${PASSWORD}');
    expect(await history(shy, { PASSWORD })).toMatchObject({ status: 0, stderr: '' });
    expect((await history(shy, { PASSWORD: 'wrong' })).stderr).toContain('authentication failed');
  }, 30_000);
});

test('Process counts none of the shells that started it', async () => {
  const name = `worker${process.pid}`;
  const cwd = folderWith({
    'varys.yml': `instances: { ${name}: { check: Process, input: { pattern: ${name} } } }`,
    [`${name}.sh`]: `sh -c '"${process.execPath}" "${MAIN}" ${name} --format nagios; true'; true`,
  });
  expect((await run('sh', [`${name}.sh`], { cwd })).stdout).toMatch(/CRITICAL - 0 running/);
});

test('no built-in check runs in place of a broken file', async () => {
  const cwd = folderWith({
    'checks/mine.ts': checkFile('Load', 'info: (('),
    'checks/disk-usage.ts': '((',
    'checks/memory.ts': checkFile('Other', 'info: (('),
    'varys.yml':
      'instances: { a: { check: Load, input: { own: 1 } }, b: { check: DiskUsage }, c: { check: Memory } }',
  });
  expect((await varysJson(cwd, 'run')).map(({ error }) => error?.split(':')[0])).toEqual([
    expect.stringContaining('mine.ts did not load'),
    expect.stringContaining('disk-usage.ts did not load'),
    undefined,
  ]);
});

test('a recursive input has a valid OpenAPI entry', async () => {
  const server = await serve(
    folderWith({
      'checks/tree.ts': `${checkFile('Tree', 'input: input(), info: (input) => input')}
      function input() {
        const node = z.object({ size: z.number(), get kids() { return z.array(node).optional(); } });
        const root = z.object({ node, get more() { return root.optional(); } });
        return root;
      }`,
    }),
  );
  const document = (await server.get('/openapi.json')).json;
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  for (const [, ref] of JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g))
    expect(Object.keys(document.components.schemas)).toContain(
      ref.replace('#/components/schemas/', ''),
    );
  expect((await server.get('/Tree?node={"size":1}')).json.info).toEqual({ node: { size: 1 } });
});
