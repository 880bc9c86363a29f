import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { check, checkedTogether } from './checked.js';

const KIT = {
  'package.json': JSON.stringify({
    name: 'kit',
    type: 'module',
    exports: { '.': './index.js', './short': './card.bou', './*': './*' },
  }),
  'index.js': "export { default as card } from './card.bou';",
  'types.ts': 'export interface Card { title: string }\nexport const own: number = "mistake";',
  'card.bou': `import type { Card } from './types.ts';
import './broken.bou';
(self, args: Card) => { h2(args.titel); 'lost'; button({ type: 'sumbit' }); }`,
  'broken.bou': 'p((',
};

const USES = `import card from 'kit/card.bou';
import short from 'kit/short';
import { card as indexed } from 'kit';
card({ title: 'x' }); short({ title: 'x' }); indexed({ title: 'x' });
card({ titel: 'x' }); // wrong
short({ titel: 'x' }); // wrong
indexed({ titel: 'x' }); // wrong`;
const USERS = { 'views/a.bou': USES, 'views/b.bou': "import '../uses.ts';", 'uses.ts': USES };

test.each(['typescript5', 'typescript6', 'typescript'])(
  'with %s, an installed package’s parts are typed, and its own mistakes pass',
  async (typescript) => {
    const installed = Object.entries(KIT).map(([name, text]) => [`node_modules/kit/${name}`, text]);
    await check({ ...Object.fromEntries(installed), ...USERS }, { typescript });
  },
);

test('so are those of a linked package', async () => {
  const kit = folderWith(KIT);
  mkdirSync(join(kit, 'node_modules'));
  await check(USERS, { links: { kit } });
});

test('the project’s parts outside the views are typed and checked', async () => {
  await check({
    'package.json': '{ "name": "app", "type": "module", "imports": { "#ui/*": "./ui/*" } }',
    'ui/card.bou': `import badge from './badge.bou';
(self, args: { title: string }) => {
  badge('one'); // wrong
  button({ type: 'sumbit' }); // wrong
}`,
    'ui/badge.bou': '(self, count: number) => b(count.nope) // wrong',
    'ui/index.ts': `import card from '#ui/card.bou';
export { default as card } from './card.bou';
export const bad = () => card({ titel: 'x' }); // wrong`,
    'views/a.bou': `import card from '../ui/card.bou';
import { card as indexed } from '../ui/index.ts';
card({ titel: 'x' }); // wrong
indexed({ titel: 'x' }); // wrong`,
  });
});

const checks = checkedTogether();

const PRINTING = `import { fieldErrors } from 'caribou';
import { b, button, p } from 'caribou/html';
import { money } from './money.ts';
export function all() {
  button({ type: 'sumbit' }); // wrong
  p(() => { b('x'); return ' text'; }); // wrong
  p(() => { b('x'); return money(1); }); // wrong
  money(5); // wrong
  'text'; // wrong
}
export function errors() {
  fieldErrors('a'); // wrong
}`;

checks(
  'modules get the findings of template files, however deeply they are imported',
  {
    'views/deep.bou': "import '../lib/first.ts';",
    'lib/first.ts': `import { a } from 'caribou/html';
export * from './typed.ts';
export * as plain from './plain.js';
export const link = () => a({ hreff: '/' }); // wrong`,
    'lib/typed.ts': `${PRINTING}\ndeclare global { const release: string; }`,
    'lib/plain.js': PRINTING,
    'lib/money.ts': 'export const money = (cents: number): string => String(cents);',
  },
  (report) => {
    expect(report).toContain('<a> has no attribute "hreff"');
  },
);

checks('code that prints nothing may drop what it likes', {
  'views/ordinary.bou': "import '../plain.js'; import '../mixed.ts';\ndvi(); // wrong",
  'plain.js': `export function run(element, props) {
  element.offsetWidth;
  props.name;
  button({ type: 'sumbit' });
  p(() => { b('x'); return \`\${title}\`; });
}`,
  'mixed.ts': `import { render } from 'caribou';
import { p } from 'caribou/html';
import { loadViews } from 'caribou/views';
const save = (): string => 'id';
save();
export function warmUp(text: string) {
  JSON.stringify(text);
  loadViews({ root: 'views' });
  render(() => p('x'));
  save();
  return 'done';
}
export function field() { p('x'); return 'id'; }`,
});

checks('a statement that only reads a form is never printed', {
  'views/form.bou': `fieldErrors('a'); // wrong
allErrors(); // wrong
fieldValue('a'); // wrong
props.ok && fieldErrors('a'); // wrong
fieldErrors('a').join(); // wrong
p(() => { b('x'); return fieldErrors('a'); }); // wrong
p(() => fieldErrors('a')); print(fieldErrors('a')); void allErrors();
fieldErrors('a').map((each) => li(each));
hr();`,
  'views/errors.bou': "fieldErrors('a');",
});

test('a statement may fill a Map or a Set, whatever the target', async () => {
  const filling = `const counts = new Map<string, number>(), groups = new Map<string, Set<string>>();
counts.set('a', 1);
groups.set('a', new Set());
groups.get('a')?.add('b');
p(() => { hr(); return new Set(['a']); }); // wrong
hr();`;
  await check({
    'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022", "types": [] } }',
    'views/a.bou': `import '../fill.ts';\n${filling}`,
    'fill.ts': `import { hr, p } from 'caribou/html';\nexport function fill() {\n${filling}\n}`,
  });
});

checks('a component may freeze a list, and prove that a switch is complete', {
  'views/badge.bou': "import '../badge.ts';",
  'badge.ts': `import { b } from 'caribou/html';
export function badge(kind: 'new', names: string[]) {
  Object.freeze(names);
  Object.keys(names); // wrong
  'text' satisfies string; // wrong
  switch (kind) {
    case 'new': b('New'); break;
    default: kind satisfies never;
  }
}`,
});
