// What a check may import, on each Node that is at hand.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectWith, ROOT } from '../../test/support/files.js';
import { run } from '../../test/support/process.js';
import { checkFile, MAIN } from './support/varys.js';

const NODES = ['node20', 'node22', 'node24', 'node']
  .map((name) => [name, join(ROOT, 'scripts/runtimes/node_modules', name, 'bin/node')])
  .filter(([, path]) => existsSync(path));

const HELPER = `const text = \`
export PATH=/bin
import this\`;
module.exports = { words: text.trim().split(/\\s/).length, two: require('./two').two };`;

describe.each([['this Node', process.execPath], ...NODES])('on %s', (_, node) => {
  test.each(['{}', '{ "type": "commonjs" }'])(
    'a check imports qs and helpers of both kinds, under the package %s',
    async (manifest) => {
      const cwd = projectWith(
        {
          'package.json': manifest,
          'checks/lib/old.js': HELPER,
          'checks/lib/two.js': 'exports.two = 2;',
          'checks/lib/tight.js': '/* one line */ const three = 3; export { three };',
          'checks/a.js': `import qs from 'qs'; import old from './lib/old.js';
            import { three } from './lib/tight.js';
            ${checkFile('A', 'info: () => qs.stringify({ ...old, three })')}`,
        },
        ['qs'],
      );
      const { stdout, stderr } = await run(node, [MAIN, 'a', '--format', 'json'], { cwd });
      expect(stderr).not.toMatch(/skipped|Warning/);
      expect(JSON.parse(stdout).info).toBe('words=4&two=2&three=3');
    },
  );
});
