// Style sheets where Vite does not run the application.
import { expect, test } from 'vitest';
import { caribou } from '../cli/caribou.js';
import { projectWith } from '../support/files.js';
import { run } from '../support/process.js';
import { view } from '../support/views.js';

const IMPORTERS = {
  'a template':
    "import './plain.css'; import styles from './a.module.css'; p({ class: styles.card })",
  'a component': "import { card } from './card.ts'; card()",
};

const project = (page) =>
  projectWith(
    {
      ...view('v', page),
      'views/v/plain.css': 'p { margin: 0 }',
      'views/v/a.module.css': '.card { color: red }',
      'views/v/card.ts': `import { p } from 'caribou/html'; import './plain.css'; import styles from './a.module.css';
        export const card = (): unknown => p({ class: styles.card });`,
      'app.js': `import { loadViews } from 'caribou/views'; console.log(await (await loadViews()).render('v'));`,
      'direct.js': "import './views/v/card.ts';",
    },
    ['tsx'],
  );

const node = (cwd, NODE_ENV, line) =>
  run(process.execPath, line.split(' '), { cwd, env: { ...process.env, NODE_ENV } });

const REFUSED = /style sheet \S+plain\.css without Vite/;

test.each(Object.keys(IMPORTERS))(
  '%s has stand-ins in tests, and is never served or built unstyled',
  async (name) => {
    const cwd = project(IMPORTERS[name]);
    for (const line of ['app.js', '--import tsx app.js'])
      expect(await node(cwd, 'test', line)).toMatchObject({
        stdout: '<p class="card"></p>\n',
        stderr: '',
      });
    expect((await node(cwd, 'production', 'app.js')).stderr).toMatch(REFUSED);
    expect(await caribou(cwd, 'build -o out.js')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(REFUSED),
    });
  },
);

test('with caribou/register, a test may import such a component, and a server may not', async () => {
  const cwd = project('');
  expect(await node(cwd, '', '--import caribou/register --test direct.js')).toMatchObject({
    status: 0,
  });
  expect((await node(cwd, '', '--import caribou/register direct.js')).stderr).toMatch(REFUSED);
});
