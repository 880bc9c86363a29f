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
