import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkFile, ECHO, folderWith, varys, varysJson } from './support/varys.js';

describe.concurrent('a check’s command', () => {
  const cwd = folderWith({ 'checks/echo.ts': ECHO });

  test.for([
    ['--limit 5 --words a', { limit: 5, words: ['a'] }],
    ['--limit=-5 --words 1 --words -x', { limit: -5, words: ['1', '-x'] }],
    ['--dry-run', { dryRun: true }],
    ['--dry_run no', { dryRun: false }],
    ['--no-dryRun', { dryRun: false }],
  ])('converts %s', async ([flags, info], { expect }) => {
    expect((await varysJson(cwd, `ECHO ${flags}`)).info).toMatchObject(info);
  });

  test.for([
    ['--verdict fail', 0],
    ['--run_test', 0],
    ['--run_test --verdict warn', 1],
    ['--run_test --verdict fail', 2],
  ])('with %s exits %i', async ([flags, status], { expect }) => {
    expect((await varys(cwd, `echo ${flags}`)).status).toBe(status);
  });

  test.for([
    ['echo --limit 1.5', '--limit: '],
    ['echo --limit=', '--limit: '],
    ['echo --limit 1 --limit 2', '--limit: '],
    ['echo --limt 1', 'Did you mean --limit'],
    ['echo extra', 'too many arguments'],
    ['echo --format xml', 'pretty, json, nagios'],
    ['ecoh', 'Did you mean echo'],
    ['history --since yesterday', 'since: expected a duration'],
    ['history --since 2026-02-30', 'since: expected a duration'],
    ['--checks nope', 'no checks folder'],
    ['serve --host 0.0.0.0', 'With no user'],
    ['serve --tls-cert a.pem', 'both --tls-cert and --tls-key'],
    ['user add a', '--password-stdin'],
  ])('%s is wrong usage', async ([line, message], { expect }) => {
    expect(await varys(cwd, line)).toMatchObject({
      status: 3,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  test('prints a plugin line, and text that cannot drive a terminal', async ({ expect }) => {
    const flags = ['--words', 'a|b\n\x1b[2J', '--verdict', 'warn'];
    expect(await varys(cwd, ['echo', '--format', 'nagios', ...flags])).toMatchObject({
      status: 1,
      stdout: "ECHO WARNING - a¦b \\u001b[2J | 'limit'=100\n",
    });
    expect((await varys(cwd, ['echo', ...flags])).stdout).not.toContain('\x1b');
  });
});

test('checks are found in TypeScript and JavaScript, and a broken file spares the rest', async () => {
  const cwd = folderWith({
    'mine/a.ts': `import { n } from './_helper.js';\n${checkFile('A', 'info: () => { console.log("noise"); return n }')}`,
    'mine/_helper.ts': 'export const n: number = 7;',
    'mine/b.js': Buffer.from(`\ufeff${checkFile('B', "info: () => 'é'")}`, 'utf16le'),
    'mine/c.cjs': "module.exports = { name: 'C', info: () => 3 };",
    'mine/exits.js': 'process.exit(1); export {}',
    'mine/no-export.js': 'export const a = 1',
    'mine/reserved.ts': checkFile('History', 'info() {}'),
    'mine/syntax.ts': 'const a = 1;\nconst = 2;',
    'mine/typo.ts': checkFile('T', 'info() {}, tests() {}'),
    'mine/twin.ts': checkFile('a', 'info() {}'),
  });
  const { stdout, stderr } = await varys(cwd, '--checks mine');
  expect(stdout).toMatch(/\n {2}a\b[\s\S]*\n {2}b\b[\s\S]*\n {2}c\b/);
  expect(stderr.replaceAll(`${cwd}/mine/`, '').trim().split('\n')).toEqual([
    'varys: exits.js was skipped: it called process.exit(1)',
    'varys: no-export.js was skipped: it must `export default defineCheck({ name, info })`',
    'varys: reserved.ts was skipped: the name "History" belongs to Varys itself; choose another',
    expect.stringMatching(/^varys: syntax\.ts was skipped: .* at syntax\.ts:2:7$/),
    'varys: twin.ts was skipped: a.ts already defines a',
    expect.stringContaining('typo.ts was skipped: "tests" is unknown'),
  ]);
  const infos = await Promise.all(
    ['a', 'b', 'c'].map(async (name) => (await varysJson(cwd, `${name} --checks mine`)).info),
  );
  expect(infos).toEqual([7, 'é', 3]);
});

test('a check that loops ends at its deadline, with a stored error', async () => {
  const cwd = folderWith({ 'checks/spin.js': checkFile('Spin', 'info() { for (;;); }') });
  const result = await varysJson(cwd, 'spin --deadline 200ms');
  expect([result.exit, result.error]).toEqual([3, 'No answer within the deadline of 200 ms']);
  expect(await varysJson(cwd, 'history --failed')).toEqual([result]);
});

test('a check that blocks spares one that overlaps it, and cannot keep the command alive', async () => {
  const blocks = checkFile('Blocks', "deadline: '6s', info: () => execSync('sleep 300 | cat')");
  const cwd = folderWith({
    'checks/blocks.js': `import { execSync } from 'node:child_process';\n${blocks}`,
    'checks/waits.js': checkFile(
      'Waits',
      "deadline: '5s', info: () => new Promise((done) => setTimeout(done, 300))",
    ),
    'varys.yml': 'instances: { a: { check: Waits }, b: { check: Blocks } }',
  });
  expect((await varysJson(cwd, 'run')).map(({ status }) => status)).toEqual(['passed', 'error']);
});

test('a bug in a check names its line', async () => {
  const cwd = folderWith({
    'checks/bug.ts': `type A = 1;\n\n${checkFile('Bug', '\ninfo: (input: any) => input.a.b')}`,
  });
  expect((await varysJson(cwd, 'bug')).error).toContain('(at bug.ts:5:');
});

test('history filters, and its CSV holds no formula and no secret', async () => {
  const cwd = folderWith({ 'checks/echo.ts': ECHO });
  const first = await varysJson(cwd, 'echo --run_test --verdict fail --words =1+1 --token hush');
  const second = await varysJson(cwd, 'diskusage');
  expect(await varysJson(cwd, 'history')).toEqual([second, first]);
  for (const filter of ['echo', '--failed', 'ECHO --since 2h'])
    expect(await varysJson(cwd, `history ${filter}`)).toEqual([first]);
  expect(await varysJson(cwd, 'history --limit 1')).toEqual([second]);
  expect(await varysJson(cwd, `history --since ${second.timestamp}`)).toEqual([second]);
  expect(await varysJson(cwd, 'history --host elsewhere')).toEqual([]);
  const { stdout } = await varys(cwd, 'history echo --format csv');
  expect(stdout).toMatch(/^timestamp,host,check,status,.*\n.*,Echo,failed,\d+,'=1\+1,"\{/);
  expect(stdout).not.toContain('hush');
  expect((await varys(cwd, 'history')).stdout).toMatch(
    /^status.*\nCOLLECTED .*DiskUsage.*\nFAILED .*Echo +=1\+1\n$/,
  );
});

test('users are kept as salted hashes in a private file', async () => {
  const cwd = folderWith();
  for (const name of ['a', 'b'])
    await varys(cwd, `user add ${name} --password-stdin`, { input: 'hush' });
  const file = join(cwd, 'checks.sqlite.users');
  const hashes = readFileSync(file, 'utf8').match(/scrypt\S+/g);
  expect(new Set(hashes).size).toBe(2);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await varys(cwd, 'user remove a');
  expect((await varys(cwd, 'user list')).stdout).toBe('b\n');
  expect((await varys(cwd, 'user add c --password-stdin', { input: '\n' })).status).toBe(3);
});
