import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, writeFiles } from '../support/files.js';
import { expectWrongLines, tsc } from '../typing/handlers-project.js';
import { caribou } from './caribou.js';

const APP = {
  'src/app.ts': `import { loadViews } from 'caribou/views';
const views = await loadViews({ layout: 'main' });
views.render('index', { name: 'Ada', title: 'Home' });
views.render('indx'); // wrong
views.render('index', { steps: 1 }); // wrong`,
};

test.each(['views', 'site/pages'])(
  'the tsconfig.json that init writes checks handlers and the templates in %s',
  async (folder) => {
    const cwd = projectWith(APP, ['typescript']);
    expect((await caribou(cwd, `init ${folder}`)).stdout).toContain('Made tsconfig.json');
    expect((await caribou(cwd, `check ${folder}`)).status).toBe(0);
    expectWrongLines(await tsc(cwd, 'typescript5'), APP);
    const template = { [`${folder}/index/more.bou`]: 'p(props.name);\np(props.nmae); // wrong' };
    writeFiles(cwd, template);
    expectWrongLines(await tsc(cwd, 'typescript', '--runExternalCode'), { ...APP, ...template });
  },
  60_000,
);

test('a tsconfig.json is left alone, and the printed lines work', async () => {
  const options =
    '"compilerOptions": { "strict": true, "module": "nodenext", "rootDir": "src", "outDir": "dist" }';
  const own = `{ ${options}, "include": ["src"] } // mine`;
  const cwd = projectWith(
    {
      ...APP,
      'tsconfig.json': own,
      'src/own.d.ts':
        "import 'caribou/html'; declare module 'caribou/html' { interface GlobalAttributes { mine?: string } }",
    },
    ['typescript', '@types/node'],
  );
  const { stdout } = await caribou(cwd, 'init');
  expect(readFileSync(join(cwd, 'tsconfig.json'), 'utf8')).toBe(own);
  const [include] = /"include": .*/.exec(stdout);
  writeFiles(cwd, {
    'tsconfig.json': `{ ${options.replace('{', '{ "skipLibCheck": true,')}, ${include} }`,
    'views/tsconfig.json': /^\{[\s\S]*^\}/m.exec(stdout)[0],
  });
  expect((await caribou(cwd, 'check')).stdout).toContain('no errors');
  expectWrongLines(await tsc(cwd), APP);
  const template = { 'views/index/more.bou': 'p({ mine: props.name });\np(props.nmae); // wrong' };
  writeFiles(cwd, template);
  expectWrongLines(await tsc(cwd, 'typescript', '-p', 'views', '--runExternalCode'), template);
}, 60_000);

test('init does not add a second bou file to a view', async () => {
  const cwd = projectWith({ 'views/index/bou': '' });
  expect((await caribou(cwd, 'init')).stderr).toContain('index/bou already exists');
});
