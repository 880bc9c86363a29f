import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith, ROOT, writeFiles } from '../support/files.js';
import { COMPILERS, expectWrongLines, filesIn, tsc, tsconfig } from './handlers-project.js';

const SLOW = 60_000;

const VIEWS = {
  'src/book.ts': 'export class Book { #id = 1; title = "" + this.#id }',
  'views/layouts/main/bou': "has('title', { default: 'Site' });",
  'views/layouts/main/page.bou': "show('inner')",
  'views/layouts/account/bou':
    "options({ layout: 'main' }); has<{ name: string }>('user', { required: true });",
  'views/layouts/account/page.bou': "show('inner')",
  'views/book_list/bou': `import type { Book } from '../../src/book.ts';
has<Book[]>('books', { required: true });
has('query', { default: '' });
has('size', { default: 10, required: true });
has('note');
template('inner', () => <p>Books</p>);`,
  'views/search/bou': `import z from 'zod';
import { type Order, sorts } from '../types';
export const Page = z.string().transform(Number);
has('page', { schema: Page, required: true });
has('filter', { schema: z.object({ tag: z.string() }) });
has<Order>('order');
has<(typeof sorts)[number]>('sort');
has<import('../../src/book.js').Book>('first');
template('inner', () => 'Search');`,
  'views/types.ts': "export * from './order.js'; export const sorts = ['new', 'old'] as const;",
  'views/order.ts': "export type Order = 'up' | 'down';",
  'views/profile/bou': "options({ layout: 'account' }); template('inner', () => 'Me');",
  'views/feed/bou': "options({ layout: false }); template('page', () => 'Feed');",
  'views/loose/bou': "for (const name of ['a', 'b']) has(name); template('inner', () => '');",
  'views/card/bou.tsx': `import { Template } from 'caribou';
export default class extends Template<{ n: number }, { n: string }> {
  inner() { return <b>{this.props.n}</b>; }
}`,
  'views/odd/bou': `import { Page } from '../search/bou';
import row from './row.bou';
import Settings, { Level, limit } from './settings.js';
import { enum as oneOf } from 'zod';
import type { Plain } from './plain.js';
import data from './data.json' with { type: 'json' };
has('page', { schema: Page });
has('settings', { default: new Settings() });
has('level', { default: Level.Low as Level });
has('limit', { default: limit });
has('tone', { schema: oneOf(['warm']) });
has<Plain>('plain');
has('slot', { default: () => <i>{data.a}{row()}</i> });`,
  'views/odd/row.bou': 'hr()',
  'views/odd/data.json': '{ "a": 1 }',
  'views/odd/plain.js': 'export {};',
  'views/odd/plain.d.ts': 'export type Plain = { id: number };',
  'views/odd/settings.ts': `export { sorts as 'all sorts' } from '../types.js';
declare global { var odd: 1 }
export enum Level { Low, High }
export const limit = await Promise.resolve(import.meta.url.length);
export default class Settings { dark = false }`,
  'views/_hidden/bou': "template('inner', () => '');",
};

const CALLS = `import { Book } from './book.js';
declare const name: string;
declare const options: import('caribou/views').ViewOptions;
const books = [new Book()];
views.render('book_list', { books, query: 'a', size: 1, note: 1, title: 'T' });
views.render('book_lsit', { books: 42 }); // wrong
views.render('book_list', { books: 42 }); // wrong
views.render('book_list', { books, query: 1 }); // wrong
views.render('book_list', { books, qeury: '' }); // wrong
views.render('book_list', { books, title: 1 }); // wrong
views.render('book_list'); // wrong
views.block('book_list', {}); // wrong
views.render('book_list', { books }, options).then((page) => page.trim());
views.render('book_list', { books }, { stream: true }).then((page) => page.getReader());
views.render('book_list', {}, { stream: true }); // wrong
views.render('search', { page: '1', filter: { tag: '' }, order: 'up', sort: 'new', first: books[0] });
views.render('search', { page: 1 }); // wrong
views.render('search', { page: '1', filter: { tag: 1 } }); // wrong
views.render('search', { page: '1', order: 'left' }); // wrong
views.render('search', { page: '1', sort: 'best' }); // wrong
views.render('search', { page: '1', first: { title: '' } }); // wrong
views.render('profile', { user: { name: '' }, title: '' });
views.render('profile', {}); // wrong
views.render('profile', {}, { layout: false });
views.render('profile', undefined, { layout: 'main' });
views.render('feed');
views.render('feed', {}, { layout: 'account' }); // wrong
views.render('loose', { a: 1 });
views.render('card', { n: '1' });
views.render('card', { n: 1 }); // wrong
views.render('odd', { page: '1', settings: { dark: true }, level: 1, limit: 2, plain: { id: 1 } });
views.render('odd', { page: 1 }); // wrong
views.render('odd', { settings: { dark: 1 } }); // wrong
views.render('odd', { tone: 'cold' }); // wrong
views.render('odd', { level: 'Low' }); // wrong
views.render('odd', { plain: { id: '' } }); // wrong
views.render('_hidden'); // wrong
views.render('layouts/main'); // wrong
views.render(name ? 'feed' : 'loose');
views.render(name ? 'feed' : 'lose'); // wrong
views.render(name, { any: 1 });
views.render(\`book_\${name}\`, { any: 1 });
views.render(JSON.parse(name), { any: 1 });
export const wrapped = <Name extends string>(each: Name, props: object) => views.render(each, props);
export const wrapper: import('caribou/views').Views = { ...views, names: () => [] };
`;

const APP = {
  'src/app.ts': `import { loadViews } from 'caribou/views';
const views = await loadViews({ layout: 'main' });
${CALLS}`,
  'src/frameworks.ts': `import { caribou } from 'caribou/express';
import 'caribou/fastify';
import 'caribou/hono';
import 'caribou/koa';
import { loadViews } from 'caribou/views';
declare module 'caribou/views' {
  interface ViewLocals { user: unknown }
  interface OtherViews { legacy: { id: number }; [name: \`\${string}.ejs\`]: object }
}
declare global { namespace Express { interface Locals { page: string } } }
declare const res: import('express').Response;
declare const reply: import('fastify').FastifyReply;
declare const c: import('hono').Context;
declare const ctx: import('koa').Context;
caribou(await loadViews({ root: 'views' }));
caribou(await loadViews({ root: 'elsewhere' }));
res.view('search');
reply.view('search'); // wrong
res.render('anything', { at: 'all' });
${['res.view', 'reply.view', 'c.render', 'ctx.render']
  .map(
    (call) => `${call}('book_list', { books: [] }, { stream: true });
${call}('book_lsit', { books: 42 }); // wrong
${call}('book_list', { books: 42 }); // wrong
${call}('book_list'); // wrong
${call}('profile');
${call}('profile', { user: 1 }); // wrong
${call}('legacy', { id: 1 });
${call}('legacy', { id: '' }); // wrong
${call}('old.ejs', { any: 1 });
${call}(String(1), { any: 1 });`,
  )
  .join('\n')}
`,
};
const PACKAGES = ['typescript', 'zod', 'fastify', 'hono', '@types/express', '@types/koa'];
const EMITTING = { rootDir: 'src', outDir: 'dist' };

describe('after check', () => {
  let cwd;
  beforeAll(async () => {
    cwd = projectWith({ ...VIEWS, ...APP, 'tsconfig.json': tsconfig(EMITTING) }, PACKAGES);
    await caribou(cwd, 'check');
  }, SLOW);

  test.each(COMPILERS)(
    '%s refuses exactly the wrong names and props',
    async (compiler) => {
      const output = await tsc(cwd, compiler, '--noEmit');
      expectWrongLines(output, APP);
      expect(output).toMatch(/'"book_lsit"' is not assignable to parameter of type '.*"book_list"/);
      expect(output).toContain("Type 'number' is not assignable to type 'Book[]'");
    },
    SLOW,
  );

  test(
    'a project that does not include the declarations compiles as before',
    async () => {
      writeFiles(cwd, { 'plain.json': tsconfig({ noEmit: true }, ['**/*.ts']) });
      expect(await tsc(cwd, 'typescript', '-p', 'plain.json')).toBe('');
    },
    SLOW,
  );
});

test.each([
  ['module', { outDir: 'dist', rootDir: 'src', declaration: true }],
  [
    'commonjs',
    { outDir: 'dist', rootDir: 'src', composite: true, skipLibCheck: false, types: ['node'] },
  ],
])(
  'the declarations change nothing that tsc emits (%s)',
  async (type, options) => {
    const cwd = projectWith(
      {
        ...VIEWS,
        'package.json': JSON.stringify({ type }),
        'tsconfig.json': tsconfig(options),
        'src/app.ts': `import type { Views } from 'caribou/views';
export const page = (views: Views) => views.render('card', { n: '1' });`,
      },
      ['typescript', 'zod', '@types/node'],
    );
    const emitted = async () => {
      for (const each of ['dist', 'tsconfig.tsbuildinfo'])
        rmSync(join(cwd, each), { recursive: true, force: true });
      return [await tsc(cwd), filesIn(join(cwd, 'dist')), filesIn(join(cwd, 'views'))];
    };
    const before = await emitted();
    await caribou(cwd, 'check');
    expect(existsSync(join(cwd, '.caribou/views.d.ts'))).toBe(true);
    expect(await emitted()).toEqual(['', ...before.slice(1)]);
  },
  SLOW,
);

test(
  'each set of views has its own names, where its root is written out',
  async () => {
    const files = {
      'views/home/bou': "has<number>('n', { required: true });",
      'src/mail/home/bou': "has<string>('to', { required: true });",
      'src/mail/welcome/bou': '',
      'src/mail/broken/bou': 'has((',
      'tsconfig.json': tsconfig({ noEmit: true }),
      'src/app.ts': `import { loadViews, type Views, type ViewsAt } from 'caribou/views';
const site = await loadViews({ root: './views/' });
site.render('home', { n: 1 });
site.render('welcome'); // wrong
const mail = await loadViews({ root: 'src/mail' });
mail.render('home', { n: 1 }); // wrong
mail.render('broken', { any: 1 });
const either = await loadViews({ root: String(1) });
either.render('home', { n: 1 });
either.render('home', { to: '' });
either.render('hoem'); // wrong
const named: ViewsAt<'src/mail'> = mail;
named.render('home', { n: 1 }); // wrong
const unchecked: ViewsAt<never> = await loadViews({ root: 'other' });
unchecked.render('other');
(await loadViews({ root: 'undeclared' })).render('other');
(await loadViews({ namespace: { Own: class {} } })).render('Own');
export const all: Views[] = [site, mail, unchecked];`,
    };
    const cwd = projectWith(files, ['typescript']);
    await caribou(cwd, 'check');
    await caribou(cwd, 'check src/mail');
    for (const each of ['typescript5', 'typescript']) expectWrongLines(await tsc(cwd, each), files);
  },
  SLOW,
);

test(
  'built views carry the same types, made without TypeScript and without running a view',
  async () => {
    const files = {
      ...VIEWS,
      'views/loud/bou': "throw new Error('It ran');",
      'tsconfig.json': tsconfig(EMITTING, ['src']),
      'src/app.ts': `import { views } from './views.js';\n${CALLS}`,
    };
    const cwd = projectWith(files, ['zod']);
    expect((await caribou(cwd, 'build views -o src/views.js')).status).toBe(0);
    expectWrongLines(await tsc(cwd, 'typescript', '--noEmit'), files);
  },
  SLOW,
);

test(
  'the shop’s handlers pass, and are checked',
  async () => {
    const cwd = projectWith({}, ['typescript', 'zod', '@types/express', '@types/node']);
    const filter = (path) => !path.endsWith('.caribou');
    cpSync(join(ROOT, 'examples/shop'), cwd, { recursive: true, filter });
    const files = {
      'more.ts': `declare const res: import('express').Response;
res.view('account/order', { orders: [] }); // wrong`,
    };
    writeFiles(cwd, files);
    await caribou(cwd, 'check');
    expectWrongLines(await tsc(cwd), files);
  },
  SLOW,
);
