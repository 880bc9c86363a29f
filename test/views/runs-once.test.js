import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output } from '../support/process.js';

const TSX = join(ROOT, 'node_modules/tsx/dist/cli.mjs');

test.each([
  ['Node', [], 'js'],
  ['Node, with hooks', [], 'ts'],
  ['tsx', [TSX], 'ts'],
])('under %s, a module whose body throws a SyntaxError runs once', async (_, host, ending) => {
  const bodies = [
    "JSON.parse('{')",
    "new RegExp('(')",
    "throw new SyntaxError('own')",
    "import './deep.js'",
  ];
  const files = bodies.flatMap((body, at) => [
    [`${at}/data.${ending}`, `console.log('ran'); ${body}`],
    [`${at}/deep.js`, "console.log('ran'); BigInt('x');"],
    [`${at}/views/v/bou`, ''],
    [`${at}/views/v/page.bou`, `import '../../data.${ending}'; p()`],
  ]);
  const cwd = projectWith({
    ...Object.fromEntries(files),
    'app.js': `import { loadViews } from 'caribou/views';
      for (const at of [${[...bodies.keys()]}])
        await loadViews({ root: at + '/views' }).catch(({ name }) => console.log(name));`,
  });
  expect(await output(process.execPath, [...host, 'app.js'], { cwd })).toBe(
    'ran\nSyntaxError\n'.repeat(bodies.length),
  );
});
