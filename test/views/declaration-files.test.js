import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { viewsWith } from '../support/views.js';

test.each([
  ['bou', 'bou.bou'],
  ['bou.bou', 'bou.ts'],
  ['bou.js', 'bou.ts'],
])('%s beside %s is an error', async (one, other) => {
  await expect(viewsWith({ [`views/v/${one}`]: '', [`views/v/${other}`]: '' })).rejects.toThrow(
    new RegExp(`v/${one} and \\S+v/${other} both define "v"`),
  );
});

test('check reports two declaration files', async () => {
  const cwd = projectWith({ 'views/v/bou': '', 'views/v/bou.bou': '' });
  expect(await caribou(cwd, 'check')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('both define "v"'),
  });
});

const MISTAKES = [
  [
    'bou.ts',
    "import { Template } from 'caribou';\nexport const props = 1; export default class extends Template {}",
    'its own "props"',
  ],
  ['bou', "\nexport * from '../../old.cjs';", 'Export each one by name'],
  ['bou', "\nexport * from 'node:path';", 'Export each one by name'],
  [
    'bou.ts',
    "import { Template } from 'caribou';\nexport default class extends Template { static options = { layuot: false }; }",
    'Did you mean layout?',
  ],
];
const OLD = { 'old.cjs': 'exports.a = 1;' };

test.each(MISTAKES)('loading refuses a %s with %j', async (name, text, message) => {
  await expect(viewsWith({ ...OLD, [`views/v/${name}`]: text })).rejects.toThrow(message);
});

test('check finds each of them at its line, and build stops at the first', async () => {
  const files = MISTAKES.map(([name, text], index) => [`views/v${index}/${name}`, text]);
  const cwd = projectWith({ ...OLD, ...Object.fromEntries(files) }, ['typescript']);
  const [checked, built] = await Promise.all(
    ['check', 'build -o out.js'].map((line) => caribou(cwd, line)),
  );
  for (const [index, [name, , message]] of MISTAKES.entries()) {
    const report = checked.stdout.split('\n\n').filter((each) => each.includes(message));
    expect(report.join()).toContain(`v${index}/${name}:2:`);
  }
  expect(built.stderr).toContain('Did you mean layout?');
});
