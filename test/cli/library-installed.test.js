// One library, packed and installed in an application, as raw parts and built.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import plugin from 'caribou/unplugin';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectWith, ROOT, withCaribouCopied, writeFiles } from '../support/files.js';
import { output, run } from '../support/process.js';
import { caribou } from './caribou.js';

const LIBRARY = {
  'src/index.js': ['card', 'picture', 'broken']
    .map((name) => `export { default as ${name} } from './${name}.bou';`)
    .concat("export * from './rule.js';")
    .join('\n'),
  'src/rule.js': "import { hr } from 'caribou/html'; export function rule() { hr({ id: 'r' }); }",
  'src/card.bou': `import type { Content } from 'caribou'; import badge from './badge.bou';
interface Args { title: string; children?: Content }
(self, { title, children }: Args) => article(() => { h2(title); badge(); print(children); })`,
  'src/badge.bou': `const mark = (text: string) => <i>{text}</i>;
const made = mark(props.user), memoised = () => made;
memoised(); show('extra'); showParent(); a({ href: self.uriFor('/x') })`,
  'src/picture.bou': "img({ src: 'a.png' })",
  'src/broken.bou': '\n\np(args.user.name)',
};

const APP = {
  'page.ts': `import { Template } from 'caribou'; import { card, rule } from 'acme-ui';
class Base extends Template<{ user: string }> { page(): string | void { return 'base'; } extra() { rule(); } }
class Page extends Base { page() { card({ title: '<', children: 'text' }); } }
export default new Page({ user: 'Ann' }).render('page');
export const isCompiled = String(rule).length > 100;`,
  'app.ts': "import page, { isCompiled } from './page.js'; console.log(page, isCompiled);",
  'places.js': `import { render } from 'caribou'; import { audit } from 'caribou/audit';
import { broken, picture } from 'acme-ui';
const [{ place }] = await audit(() => picture()); console.log(place.file, place.line);
try { render(() => broken()); } catch ({ stack }) { console.log(stack); }`,
  'vite.config.js':
    "import caribou from 'caribou/unplugin'; export default { plugins: [caribou.vite()] };",
  'vite.js': `import { build, createServer } from 'vite';
    const vite = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
    await vite.ssrLoadModule('/app.ts');
    await vite.close();
    await build({ logLevel: 'error', build: { ssr: 'app.ts', outDir: 'out' } });`,
};
const PAGE = '<article><h2>&lt;</h2><i>Ann</i><hr id="r">base<a href="/x"></a>text</article>';
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('VITEST')),
);
const manifest = (more) => JSON.stringify({ type: 'module', version: '1.0.0', ...more });
const dependencies = { 'acme-ui': '1', caribou: '*' };

async function installed(folder) {
  const library = projectWith(
    {
      ...LIBRARY,
      'package.json': manifest({
        name: 'acme-ui',
        files: [folder],
        exports: `./${folder}/index.js`,
        peerDependencies: { caribou: '*' },
      }),
    },
    ['typescript'],
  );
  if (folder === 'dist')
    expect(await caribou(library, 'build --library src -o dist')).toMatchObject({ status: 0 });
  await output('npm', ['pack', '--offline'], { cwd: library });
  const cwd = projectWith({ ...APP, 'package.json': manifest({ dependencies }) }, [
    'tsx',
    'vite',
    'vitest',
  ]);
  const target = join(cwd, 'node_modules/acme-ui');
  mkdirSync(target);
  await output('tar', ['xzf', join(library, 'acme-ui-1.0.0.tgz'), '--strip-components=1'], {
    cwd: target,
  });
  return withCaribouCopied(cwd);
}

describe.each([
  ['of raw parts', 'src', '--import caribou/register'],
  ['that was built', 'dist', '--enable-source-maps'],
])('a package %s', (_, folder, flags) => {
  let cwd;
  beforeAll(async () => {
    cwd = await installed(folder);
  });
  const node = (line) => run(process.execPath, line.split(' '), { cwd, env });
  const printing = (isCompiled) => ({ stdout: `${PAGE} ${isCompiled}\n`, stderr: '' });

  test('renders under tsx', async () => {
    expect(await node(`--import tsx ${flags} app.ts`)).toMatchObject(printing(false));
  });

  test('renders under Vitest', async () => {
    if (folder === 'dist') rmSync(join(cwd, 'vite.config.js'));
    writeFiles(cwd, {
      'a.test.js': `import { expect, test } from 'vitest'; import page from './page.js';
        test('page', () => expect(page).toBe('${PAGE}'));`,
    });
    const { status, stdout, stderr } = await node('node_modules/vitest/vitest.mjs run');
    writeFiles(cwd, APP);
    expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
  });

  test("renders in Vite's server and in its build", async () => {
    expect(await node('vite.js')).toMatchObject(printing(false));
    expect(await node('out/app.js')).toMatchObject(printing(false));
  });

  test("renders in esbuild's bundle", async () => {
    const plugins = [plugin.esbuild()];
    await build({
      absWorkingDir: cwd,
      entryPoints: ['app.ts'],
      outfile: 'all.js',
      bundle: true,
      format: 'esm',
      plugins,
    });
    expect(await node('all.js')).toMatchObject(printing(false));
  });

  test("a finding names the application's line, and an error the part's", async () => {
    const { stdout } = await node(`${flags} places.js`);
    expect(stdout).toContain(`${join(cwd, 'places.js')} 3\n`);
    expect(stdout).toMatch(/acme-ui.src.broken\.bou:3:/);
  });

  test.runIf(folder === 'dist')('makes a wrong argument a type error', async () => {
    writeFiles(cwd, {
      'wrong.ts':
        "import { card, rule } from 'acme-ui';\ncard({ title: 'a' });\ncard({ title: 1 });\nrule(1);",
      'tsconfig.json': JSON.stringify({
        compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [] },
        files: ['wrong.ts'],
      }),
    });
    const { stdout } = await run(join(ROOT, 'node_modules/.bin/tsc'), ['--pretty', 'false'], {
      cwd,
    });
    expect(stdout.match(/^\S+\(\d+/gm), stdout).toEqual(['wrong.ts(3', 'wrong.ts(4']);
  });

  test('is compiled once package.json names it', async () => {
    writeFiles(cwd, {
      'package.json': manifest({ dependencies, caribou: { compile: ['acme-ui'] } }),
    });
    for (const line of ['--import tsx --import caribou/register app.ts', 'vite.js', 'out/app.js'])
      expect(await node(line), line).toMatchObject(printing(true));
  });
});

test('caribou.compile must be a list of names', async () => {
  const cwd = projectWith({ 'package.json': manifest({ caribou: { compile: 'a' } }), 'a.js': '' });
  const { stderr } = await run(process.execPath, ['--import', 'caribou/register', 'a.js'], { cwd });
  expect(stderr).toContain('caribou.compile must be a list of package names');
});

test('Vite is told of the packages whose entries lead to a part or a sheet, and of no others', () => {
  const packageWith = (name, fields, files) =>
    Object.entries({
      'package.json': manifest({ peerDependencies: { caribou: '*' }, ...fields }),
      ...files,
    }).map(([file, text]) => [`node_modules/${name}/${file}`, text]);
  const files = { 'index.js': "export { default } from './a.bou';", 'a.bou': 'hr()' };
  const root = projectWith({
    'package.json': manifest({
      dependencies: { '@a/star': '1', outer: '1', site: '1', gone: '1', styled: '1' },
    }),
    ...Object.fromEntries([
      ...packageWith('@a/star', { exports: { './*': { import: './*.js' } } }, files),
      ...packageWith('outer', { dependencies: { inner: '1' } }, { 'index.js': "import 'inner';" }),
      ...packageWith('inner', { main: 'index.js' }, files),
      ...packageWith('styled', {}, { 'index.js': "import './a.css';", 'a.css': '' }),
      ...packageWith(
        'site',
        { exports: ['./index.js', './a.css'] },
        {
          'index.js': "import './package.json';",
          'a.css': '',
          'views/v/bou': '',
          'views/v/page.bou': '',
        },
      ),
    ]),
  });
  const { noExternal } = plugin.vite()[0].config({ root }).ssr;
  expect(noExternal.slice(1)).toEqual(['@a/star', 'outer', 'inner', 'styled']);
});
