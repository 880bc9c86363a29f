import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ECHO, folderWith, serve, varys, varysJson } from './support/varys.js';

const CONFIG = `host: café
checks: mine
store: data/history.sqlite
instances:
  good:
    check: echo
    input: { limit: 5, words: "\${WORD} $\${kept}" }
    tags: [quick, all]
  wary: { check: Echo, input: { verdict: warn }, tags: all }
  bad: { check: Echo, input: { verdict: fail } }
  backup: { check: FileAge, input: { path: mine/echo.ts } }
`;
const env = { ...process.env, WORD: 'é' };
const project = (text = CONFIG) => folderWith({ 'varys.yml': text, 'mine/echo.ts': ECHO });

describe.concurrent('varys run', () => {
  test.for([
    ['--tag quick', 0, ['good']],
    ['--tag all', 1, ['good', 'wary']],
    ['', 2, ['good', 'wary', 'bad', 'backup']],
  ])('%s exits %i', async ([flags, exit, names], { expect }) => {
    const results = await varysJson(project(), `run ${flags}`, { env });
    expect([results.exit, results.map(({ check }) => check)]).toEqual([exit, names]);
  });

  test('prints a table, or one plugin line first', async ({ expect }) => {
    expect((await varys(project(), 'run', { env })).stdout).toMatch(
      /^PASSED +good +é \$\{kept\}\n[\s\S]*\n2 passed, 1 warning, 1 failed\n$/,
    );
    expect((await varys(project(), 'run --format nagios', { env })).stdout).toMatch(
      /^VARYS CRITICAL - 2 of 4 passed; not wary, bad \| 'good limit'=5 /,
    );
  });

  test('never passes by running nothing', async ({ expect }) => {
    expect(await varys(project(), 'run --tag qick', { env })).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('quick, all'),
    });
    expect((await varys(folderWith(), 'run')).status).toBe(3);
  });

  test('reports an instance whose file is broken, and runs the others', async ({ expect }) => {
    const cwd = folderWith({
      'varys.yml': 'instances: { a: { check: Mine }, b: { check: FileAge, input: { path: . } } }',
      'checks/mine.ts': '((',
    });
    expect((await varysJson(cwd, 'run')).map(({ status }) => status)).toEqual(['error', 'passed']);
  });

  test.for([
    ['a byte-order mark', `\ufeff${CONFIG}`],
    ['CRLF', CONFIG.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${CONFIG}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CONFIG}`, 'utf16le').swap16()],
  ])('reads a file with %s, and paths beside it', async ([, text], { expect }) => {
    const folder = project(text);
    const [result] = await varysJson(
      folderWith(),
      `run --tag quick --config ${join(folder, 'varys.yml')}`,
      { env },
    );
    expect(result).toMatchObject({
      host: 'café',
      input: { check_name: 'Echo', limit: 5, words: ['é ${kept}'] },
    });
    expect(existsSync(join(folder, 'data/history.sqlite'))).toBe(true);
  });
});

test.concurrent.for([
  ['instances:\n  a:\n    chek: Load', '3:5: instances.a.chek: unknown key'],
  ['instances:\n  a:\n    check: Lod', '3:5: instances.a.check: there is no check "Lod"'],
  [
    'instances:\n  a:\n    check: Tcp\n    input:\n      host: x\n      port: high',
    '6:7: instances.a.input.port: ',
  ],
  [
    'instances:\n  a:\n    check: Tcp\n    input:\n      port: 1',
    '4:5: instances.a.input.host: required',
  ],
  [
    'instances:\n  a:\n    check: Load\n    input:\n      warn: 1',
    '5:7: instances.a.input.warn: unknown; Load takes',
  ],
  [
    'instances:\n  a:\n    check: Load\n    schedule: often',
    '4:5: instances.a.schedule: expected a cron pattern',
  ],
  ['instances:\n  run: { check: Load }', '2:3: instances.run: the name "run" belongs to Varys'],
  ['instances:\n  a: { check: Load }\n  a: { check: Load }', '3:3: Map keys must be unique'],
  ['\nretention: 30', '2:1: retention: expected a duration'],
  ['alerts:\n  - webhook: nowhere', '2:5: alerts.0.webhook: expected an http'],
  [
    'alerts:\n  - webhook: http://127.0.0.1/\n    tags: x',
    '3:5: alerts.0.tags: no instance has the tag "x"',
  ],
  [
    'instances:\n  a:\n    schedule: */5 * * * *',
    '3:19: Unexpected alias at node end. Put a value',
  ],
  ['store: ${NOT_SET}', '1:8: the environment variable NOT_SET is not set'],
])('a mistake is told with its line, case %#', async ([text, message], { expect }) => {
  expect(await varys(folderWith({ 'varys.yml': text }), 'run')).toMatchObject({
    status: 3,
    stderr: expect.stringContaining(`varys.yml:${message}`),
  });
});

test.concurrent.for([
  ['a code page', Buffer.from('host: café', 'latin1')],
  ['UTF-16 with no mark', Buffer.from('host: a', 'utf16le')],
  ['UTF-32', Buffer.from('fffe000061000000', 'hex')],
])('a file in %s is refused', async ([, bytes], { expect }) => {
  expect(await varys(folderWith({ 'varys.yml': bytes }), 'run')).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/varys.yml is not valid UTF-.*Save it as UTF-8/),
  });
});

test('what an input takes from the environment stays out of results', async () => {
  const cwd = folderWith({
    'varys.yml':
      'instances: { a: { check: Plugin, input: { command: echo, args: ["--key=${KEY}"] } } }',
  });
  const [result] = await varysJson(cwd, 'run', { env: { ...env, KEY: 'hush-hush' } });
  expect([result.input.args, result.summary]).toEqual([['--key=(hidden)'], '--key=(hidden)']);
});

test('an instance is served with its inputs fixed', async () => {
  const server = await serve(project(), '', { env });
  expect(await server.post('/backup')).toMatchObject({
    status: 200,
    json: { check: 'backup', info: { exists: true } },
  });

  for (const path of ['/backup?path=varys.yml', '/good?verdict=fail']) {
    expect(await server.get(path)).toMatchObject({
      status: 400,
      json: { error: expect.stringContaining('fixed by the configuration') },
    });
  }
  expect((await server.get('/FileAge?path=varys.yml')).status).toBe(404);
});
