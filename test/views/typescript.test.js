import { expect, test } from 'vitest';
import { rejected } from '../support/errors.js';
import { view, viewsWith } from '../support/views.js';

const pageOf = async (files, packages) => (await viewsWith(files, {}, packages)).views.render('v');

const PATHS = {
  'tsconfig.json': '// Shared.\n{ "extends": "./config/base.json", }',
  'config/base.json': '{ "compilerOptions": { "paths": { "@/*": ["../none/*", "../src/*"] } } }',
};

test('paths lead to a module, from a template and from a module', async () => {
  const files = {
    ...PATHS,
    ...view('v', "import { word } from '@/lib/x'; import { z } from 'zod'; z.string().parse(word)"),
    'src/lib/x.ts': "export { word } from '@/deep/index.js'",
    'src/deep/index.ts': "export const word: string = 'found'",
  };
  expect(await pageOf(files, ['zod'])).toBe('found');
});

test('an alias that leads nowhere says where it was looked for', async () => {
  const { message } = await rejected(pageOf({ ...PATHS, ...view('v', "import '@/nope'") }));
  expect(message).toMatch(/there is no \S+none\/nope or \S+src\/nope\.\n {2}at \S+page\.bou:1:1/);
});

test('a broken tsconfig.json matters only to an import that needs it', async () => {
  const broken = { 'tsconfig.json': '{ "extends": "./gone.json" }' };
  expect(await pageOf({ ...broken, ...view('v', "import 'zod'; 1") }, ['zod'])).toBe('1');
  const error = await rejected(pageOf({ ...broken, ...view('v', "import '@/x'") }));
  expect(error.message).toMatch(/Cannot read \S+tsconfig\.json.*gone\.json/);
});

const USES_MODEL = view(
  'v',
  "import { Size, seen } from '../../model.ts'; [Size.Big, ...seen].join()",
);

test('standard decorators, accessor and using run', async () => {
  const model = `export const seen: string[] = [];
    export enum Size { Small, Big }
    const note = (_: unknown, { kind, name }: DecoratorContext) => void seen.push(kind, String(name));
    @note export class Tent { @note accessor poles = 2 }
    { using held = { [Symbol.dispose]: () => seen.push('disposed') }; }`;
  expect(await pageOf({ ...USES_MODEL, 'model.ts': model })).toBe(
    '1,accessor,poles,class,Tent,disposed',
  );
});

test('with experimentalDecorators, so do the older ones', async () => {
  const files = {
    ...USES_MODEL,
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
    'model.ts': `export const seen: unknown[] = [];
      export enum Size { Small, Big }
      const note = (target: any, key?: string, index?: number) => void seen.push(key ?? index ?? target.name);
      @note export class Tent { @note poles!: number; constructor(@note readonly size: Size) {} }`,
  };
  expect(await pageOf(files)).toBe('1,poles,0,Tent');
});

test('a mistake in a file with decorators is placed in that file', async () => {
  const failure = async (model) =>
    (await rejected(pageOf({ ...USES_MODEL, 'model.ts': model }))).message;
  expect(await failure('\nclass A { constructor(@a b) {} }')).toMatch(
    /experimental[\s\S]*model\.ts:2:23/,
  );
  expect(await failure('@(() => {}) class A {}\n(null as any).x')).toContain('model.ts:2:');
});
