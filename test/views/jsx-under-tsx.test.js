import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output } from '../support/process.js';
import { compile, view, viewsWith } from '../support/views.js';

const SET = { jsx: 'react-jsx', jsxImportSource: 'caribou' };

function runWith(tsconfig, type) {
  const cwd = projectWith({
    'package.json': JSON.stringify({ type }),
    ...(tsconfig && { 'tsconfig.json': JSON.stringify(tsconfig) }),
    'badge.tsx': `export const state = { word: 'unshared' };
const Bold = ({ children }) => <b key="k">{children}</b>;
export const badge = () => <><Bold>{state.word}</Bold><i class="a">x{1}</i><br /></>;`,
    'ui.ts': "export { badge } from './badge.tsx';",
    ...view('v', "import { badge } from '../../ui.ts';\np(badge());"),
    'app.ts': `import { loadViews } from 'caribou/views';
import { state } from './badge.tsx';
state.word = 'shared';
loadViews({ compile: ${compile} }).then(async (views) => console.log(await views.render('v').catch((error) => error.message), 'React' in globalThis));`,
  });
  return output(process.execPath, [join(ROOT, 'node_modules/tsx/dist/cli.mjs'), 'app.ts'], { cwd });
}

test.concurrent('with the settings, JSX prints from one instance', async ({ expect }) => {
  expect(await runWith({ compilerOptions: SET }, 'module')).toBe(
    '<p><b>shared</b><i class="a">x1</i><br></p> false\n',
  );
});

test.concurrent.for([
  [undefined, 'commonjs'],
  [{ compilerOptions: SET, include: ['app.ts'] }, 'module'],
])('with the tsconfig %j, the error names them (%s)', async ([tsconfig, type], { expect }) => {
  expect(await runWith(tsconfig, type)).toMatch(/"jsxImportSource" to "caribou".* false\n$/s);
});

test('where tsx asks for a React that is not installed, the error names the settings', async () => {
  const cwd = projectWith({
    'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx" } }',
    'badge.tsx': 'export const badge = () => <b>x</b>;',
    ...view('v', "import { badge } from '../../badge.tsx';\np(badge());"),
    'app.ts': `import { loadViews } from 'caribou/views';
console.log(await (await loadViews({ compile: ${compile} })).render('v'));`,
  });
  const tsx = join(ROOT, 'node_modules/tsx/dist/cli.mjs');
  await expect(output(process.execPath, [tsx, 'app.ts'], { cwd })).rejects.toThrow(
    '"jsxImportSource" to "caribou"',
  );
}, 60_000);

test.each(['p(element)', "p('a', element)"])(
  'React’s element in %s names the setting',
  async (call) => {
    const element =
      "const element = { $$typeof: Symbol.for('react.element'), type: 'b', props: {} };";
    const { views } = await viewsWith(view('v', `${element}\n${call};`));
    await expect(views.render('v')).rejects.toThrow('set "jsxImportSource" to "caribou"');
  },
);
