// Built views use the application's own modules, or the build says why they cannot.
import { existsSync, mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output } from '../support/process.js';
import { view } from '../support/views.js';
import { caribou } from './caribou.js';

const LANGUAGE =
  "import { createContext } from 'caribou'; export const language = createContext('en');";
const pageFrom = (specifier) =>
  view('a', `import { language } from '${specifier}'; p(language.get())`);
const appFrom = (
  specifier,
) => `import { render } from 'caribou'; import views from './out/views.js';
  const imported = await import('${specifier}');
  const { language } = imported.default ?? imported;
  console.log(render(() => language.provide('fr', views.block('a'))));`;
const tsconfig = (compilerOptions) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });
const TYPESCRIPT = {
  ...pageFrom('../../src/language.js'),
  'src/language.ts': LANGUAGE,
  'app.js': appFrom('./src/language.ts'),
};

describe.concurrent('the application’s own module', () => {
  test.for([
    ['in JavaScript', '../../lib/language.js', 'lib/language.js', ''],
    ['with no compiler', '../../lib/language.js', 'lib/language.js', ' --no-compile'],
    ['behind an alias', '@/language', 'lib/language.js', ''],
    ['behind a copied module', '../../lib/index.ts', 'lib/language.js', ''],
    ['in CommonJS', '../../lib/language.cjs', 'lib/language.cjs', ''],
  ])('%s', async ([, specifier, file, flags], { expect }) => {
    const cwd = projectWith({
      ...pageFrom(specifier),
      ...tsconfig({ paths: { '@/*': ['./lib/*'] } }),
      'lib/language.js': LANGUAGE,
      'lib/index.ts': "export * from './language.js';",
      'lib/language.cjs': "module.exports = { language: require('caribou').createContext('en') };",
      'app.js': appFrom(`./${file}`),
    });
    expect((await caribou(cwd, `build -o out/views.js${flags}`)).stderr).toContain(
      `It imports ${file},`,
    );
    expect(await output(process.execPath, ['app.js'], { cwd })).toBe('<p>fr</p>\n');
  });

  test('from a linked folder', async ({ expect }) => {
    const cwd = projectWith({
      ...pageFrom('../../language.js'),
      'language.js': LANGUAGE,
      'app.js': appFrom('./language.js'),
    });
    mkdirSync(join(cwd, 'releases/1'), { recursive: true });
    symlinkSync(join(cwd, 'releases/1'), join(cwd, 'out'), 'junction');
    await caribou(cwd, 'build -o out/views.js');
    expect(await output(process.execPath, ['app.js'], { cwd })).toBe('<p>fr</p>\n');
  });

  test('that reads a file beside itself', async ({ expect }) => {
    const cwd = projectWith({
      ...view('a', "import { icon } from '../../lib/icon.js'; p(icon())"),
      'lib/icon.js': `import { readFileSync } from 'node:fs';
        export const icon = () => readFileSync(new URL('icon.txt', import.meta.url), 'utf8');`,
      'lib/icon.txt': 'icon',
      'app.js': "import views from './out/views.js'; console.log(await views.render('a'));",
    });
    await caribou(cwd, 'build -o out/views.js');
    expect(await output(process.execPath, ['app.js'], { cwd })).toBe('<p>icon</p>\n');
  });

  test('in TypeScript, with --external', async ({ expect }) => {
    const cwd = projectWith(TYPESCRIPT);
    await caribou(cwd, 'build -o out/views.js --external src/language.ts');
    const tsx = join(ROOT, 'node_modules/tsx/dist/cli.mjs');
    expect(await output(process.execPath, [tsx, 'app.js'], { cwd })).toBe('<p>fr</p>\n');
  });
});

describe.concurrent('a second copy', () => {
  const javascript = (file, more) => ({
    ...pageFrom(`../../${file}`),
    [file]: LANGUAGE,
    'app.js': `import './${file}';`,
    ...more,
  });

  test.for([
    ['src/language.ts', TYPESCRIPT],
    ['views/language.js', javascript('views/language.js')],
    ['src/compiled.js', javascript('src/compiled.js', tsconfig({ allowJs: true, outDir: 'dist' }))],
    [
      'parts.js',
      javascript('parts.js', { 'parts.js': `import './a.bou'; ${LANGUAGE}`, 'a.bou': '' }),
    ],
  ])('of %s is refused', async ([file, files], { expect }) => {
    const cwd = projectWith(files);
    expect(await caribou(cwd, 'build -o out/views.js')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${file}, which app.js uses`),
    });
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });

  test('is found beside a folder that cannot be listed', async ({ expect }) => {
    const cwd = projectWith(TYPESCRIPT);
    // Unlike a closed folder, one whose path is too long is refused to root as well.
    const deep = Array(12).fill('d'.repeat(250)).join('/');
    for (const top of ['data', 'more']) mkdirSync(join(cwd, top, deep), { recursive: true });
    renameSync(join(cwd, 'more'), join(cwd, 'data', deep, 'more'));
    const { stderr } = await caribou(cwd, 'build -o out/views.js');
    renameSync(join(cwd, 'data', deep, 'more'), join(cwd, 'more'));
    expect(stderr).toContain('src/language.ts, which app.js uses');
  });

  test.for([
    ['on request', {}, ' --copy src/language.ts'],
    ['of what only tests import', { 'app.js': '', 'a.test.ts': "import './src/language.ts';" }, ''],
    [
      'of mere functions',
      { 'src/language.ts': 'export function language() {}\nexport const n = 1 as const;' },
      '',
    ],
    [
      'of constants',
      { 'src/language.ts': 'export enum language {}\nexport const n = -1 * 60, s = `${n} s`;' },
      '',
    ],
  ])('is made %s', async ([, files, flags], { expect }) => {
    const cwd = projectWith({ ...TYPESCRIPT, ...files });
    expect((await caribou(cwd, `build -o out/views.js${flags}`)).stderr).toBe(
      'Wrote 1 view to out/views.js.\n',
    );
  });
});
