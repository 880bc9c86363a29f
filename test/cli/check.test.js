import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { wrongLines } from '../support/types.js';
import { caribou } from './caribou.js';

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

test('exactly the wrong lines are reported, in their own files', async () => {
  const cwd = projectWith(FILES, ['typescript', 'zod']);
  const { status, stdout } = await caribou(cwd, 'check');
  const reported = [...stdout.matchAll(/^(\S+:\d+):\d+ - error/gm)].map(([, place]) => place);
  const expected = Object.entries(FILES).flatMap(([file, text]) => wrongLines(file, text));
  expect(reported.sort(), stdout).toEqual(expected.sort());
  expect(stdout).toContain('views/v/inner.bou:3:9');
  expect(status).toBe(1);
  expect(readdirSync(join(cwd, 'views')).sort()).toEqual(['layouts', 'm', 'parts', 'v']);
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
