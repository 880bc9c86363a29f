import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { view } from '../support/views.js';
import { caribou } from './caribou.js';
import { check } from './checked.js';

const FILES = {
  'views/layouts/main/bou': "has('title', { default: 'Site' });",
  'views/layouts/main/page.bou': `h1(props.title.toUpperCase(), () => show('inner'));
show('aside');
show('iner'); // wrong
p(props.name); // wrong`,
  'views/v/bou': `import { z } from 'zod';
import type { User } from '../../user.ts';
has<User>('user', { required: true });
has('count', { schema: z.number() });
has('name');
has<number>('size', { default: 'big' }); // wrong
template('aside', (self, level: number) => p(self.props.count + level, () => show('inner')));
template('bad', (self) => p(self.props.cuont)); // wrong`,
  'views/v/inner.bou': `p(props.user.name, props.count.toFixed(), props.name.anything, props.title, args.free);
show('aside', 1); show('./row', props.user); show(String(props.name)); self.uriFor('/');
p(props.nmae); // wrong
p(props.user.age); // wrong
a({ hreff: '/' }); // wrong
show('rwo'); // wrong
show('aside', 'one'); // wrong
show('row', 1); // wrong
dvi(); // wrong`,
  'views/v/row.bou': `import type { User } from '../../user.js';
(self, user: User) => {
  p(user.name, self.props.count);
  p(user.nmae); // wrong
};`,
  'views/m/bou.ts': `import { Template } from 'caribou';
export default class extends Template<{ n: number }> {
  own(word: string) { return word; }
  bad() { return this.props.m; } // wrong
}`,
  'views/m/inner.bou': `show('own', props.n.toFixed());
show('own', props.n); // wrong`,
  'views/parts/a.td': `show('./b', 1); show('parts/b'); p(args.x);
show('./c'); // wrong`,
  'views/parts/b.td': 'hr()',
  'user.ts': 'export interface User { name: string }',
};

test.each(['typescript5', 'typescript6', 'typescript'])(
  'with %s, exactly the wrong lines are reported, in a project set up for editors',
  async (typescript) => {
    const tsconfig = {
      compilerOptions: { strict: true, target: 'es2022' },
      contentMappers: [{ package: 'caribou', extensions: ['.bou', '.td'] }],
    };
    const files = {
      ...FILES,
      'tsconfig.json': JSON.stringify(tsconfig),
      'views/parts/card.bou': '(self, heading: string) => h2(heading)',
      'cards.ts': `import card from './views/parts/card.bou';
export const right = () => card('a');
export const bad = () => card(1); // wrong`,
      'views/named/bou.bou': "export { right } from '../../cards.ts';\nhas('n', { default: 1 });",
      'views/named/inner.bou': 'right(); p(props.n.toFixed());\np(props.m); // wrong',
      'views/named/aside.bou': '',
    };
    const { cwd, report } = await check(files, { typescript });
    expect(report).toContain('views/v/inner.bou:3:9');
    expect(readdirSync(join(cwd, 'views')).sort()).toEqual(['layouts', 'm', 'named', 'parts', 'v']);
  },
);

test('void elements take content where options say that the format is XML', async () => {
  await check({
    'views/layouts/feed/bou': "options({ format: 'xml' });",
    'views/layouts/feed/page.bou': "link('/'); show('inner');",
    'views/own/bou':
      "options({ format: 'xml', layout: false });\ntemplate('t', () => source('a'));",
    'views/own/page.bou': "link('/'); link({ href: '/' }, 'a');\nlink({ hreff: '/' }); // wrong",
    'views/inside/bou': "options({ layout: 'feed' });",
    'views/inside/inner.bou': "link('/');",
    'views/html/bou': '',
    'views/html/page.bou': "link('/'); // wrong",
  });
});

test('a slot that prints is typed with BlockResult', async () => {
  const part = (type) => `import type { ${type} } from 'caribou';
(self, args: { control: (id: string) => ${type} }) => p(() => args.control('a'))`;
  await check({
    'views/block.bou': part('BlockResult'),
    'views/content.bou': part('Content'),
    'views/form.bou': `import block from './block.bou';
import content from './content.bou';
block({ control: (id) => input({ id }) });
content({ control: (id) => input({ id }) }); // wrong`,
  });
});

test('a missing layout is reported though the options name a format too', async () => {
  const cwd = projectWith({ 'views/v/bou': "options({ format: 'xml', layout: 'lost' });" }, [
    'typescript',
  ]);
  expect((await caribou(cwd, 'check')).stdout).toContain('There is no layout "lost"');
});

test('a view that names its layouts has their props alone, and any other has those of all', async () => {
  const layout = (name, options = '') => ({
    [`views/layouts/${name}/bou`]: `has('${name}');${options}`,
    [`views/layouts/${name}/page.bou`]: "show('inner');",
  });
  const view = (name, bou, inner) => ({
    [`views/${name}/bou`]: bou,
    [`views/${name}/inner.bou`]: inner,
  });
  await check({
    ...layout('outer'),
    ...layout('admin', "options({ layout: 'outer' });"),
    ...layout('shop'),
    ...view(
      'named',
      "options({ layout: 'admin' });",
      'p({}, props.admin, props.outer);\np(props.shop); // wrong',
    ),
    ...view('none', 'options({ layout: false });', 'p(props.outer); // wrong'),
    ...view('computed', "options({ layout: String('shop') });", 'p({}, props.admin, props.shop);'),
    ...view('open', '', 'p({}, props.admin, props.shop);'),
  });
});

test('a syntax error is reported beside the type errors of other files', async () => {
  const cwd = projectWith({ 'views/a.bou': 'p((', 'views/b.bou': "show('a'); dvi()" }, [
    'typescript',
  ]);
  expect((await caribou(cwd, 'check')).stdout).toMatch(
    /a\.bou:1:4[\s\S]*b\.bou:1:12[\s\S]*2 errors/,
  );
});

test('what init makes passes, under the project’s own settings and declarations', async () => {
  const cwd = projectWith(
    {
      'tsconfig.json':
        '{ "compilerOptions": { "strict": true, "noUnusedLocals": true, "rootDir": "src", "module": "nodenext" } }',
      'src/own.d.ts':
        "import 'caribou/html'; declare module 'caribou/html' { interface GlobalAttributes { mine?: string } }",
      'views/own.bou': "p({ mine: 'x' })",
    },
    ['typescript'],
  );
  await caribou(cwd, 'init');
  expect(await caribou(cwd, 'check')).toMatchObject({
    status: 0,
    stdout: 'Checked 5 files: no errors.\n',
  });
});

test('the example passes', async () => {
  expect((await caribou(ROOT, 'check examples/shop/views')).stdout).toContain('no errors');
});

test('without TypeScript it says how to install it', async () => {
  expect((await caribou(projectWith({ 'views/a.bou': '' }), 'check')).stderr).toContain(
    'npm install -D typescript',
  );
});

test('the project’s declarations are read when the views have a tsconfig.json of their own', async () => {
  const cwd = projectWith(
    {
      ...view('v', "p({ _: 'x' })"),
      'views/tsconfig.json': '{}',
      'src/attributes.d.ts':
        "import 'caribou/html'; declare module 'caribou/html' { interface GlobalAttributes { _?: string } }",
    },
    ['typescript'],
  );
  expect((await caribou(cwd, 'check')).stdout).toContain('no errors');
});
