import { expect, test } from 'vitest';
import { view } from '../support/views.js';
import { check } from './checked.js';

test('check reports a literal name that no outlet has', async () => {
  const { report } = await check({
    'package.json': '{ "type": "module" }',
    ...view(
      'layouts/main',
      "outlet('title'); outlet(`tab-${props.id}`); show('inner')",
      "has('id')",
    ),
    'lib/parts.ts': `import { into as give, outlet as place } from 'caribou';
const NAME = 'aside';
export const side = () => place(NAME);
export const note = () => give('notes', 'a'); // wrong`,
    'server.cjs': "const { outlet } = require('caribou'); exports.around = () => outlet('flash');",
    'views/a/bou': '',
    'views/a/inner.bou': `import { side } from '../../lib/parts.ts';
side();
for (const name of ['computed']) into(name, 'a');
into('title', 'a'); into('aside', 'a'); into('tab-1', 'a'); into('flash', 'a');
into('optional', 'a', { orHere: true });
into('titel', 'a'); // wrong
div(() => into(\`tabs\`, 'a', { key: 1 })); // wrong`,
    ...view('own', "const into = (name: string) => p(name); into('mine')"),
  });
  expect(report).toMatch(/UNKNOWN_OUTLET.*outlet "titel"\. Did you mean "?title/);
});

test('an outlet with a computed name may be any', async () => {
  const { report } = await check(view('a', "['x'].map((name) => outlet(name)); into('x', 'a')"));
  expect(report).toBe('');
});
