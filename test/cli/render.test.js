import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { LAYOUT, utf16 } from '../support/views.js';
import { caribou } from './caribou.js';

const cwd = folderWith({
  ...LAYOUT,
  'views/hullo/bou': "has('name', { default: 'you' })",
  'views/hullo/inner.bou': 'h1(props.name)',
  'hello.td': "div(() => { p(args.name, props.name); show('./_rule') })",
  '_rule.bou': 'hr()',
  'unrelated.bou': 'p((',
  'broken.bou': '\np(args.a.b)',
  'data.yml': utf16('name: Zoë\r\n'),
  'data.json': '\ufeff{ "name": "Ada" }',
  'bad.json': '{\n  "name": Ada\n}',
  'comma.json': '{\n  "name": 1,\n}',
});

test.concurrent.for([
  ['hello.td --data data.json', '<div><p>AdaAda</p><hr></div>'],
  ['hello.td --data - --xml --indent', '<div>\n  <p>inin</p>\n  <hr />\n</div>'],
  ['hello.td --data data.yml --layout main', '<main><div><p>ZoëZoë</p><hr></div></main>'],
  ['hullo --no-layout', '<h1>you</h1>'],
  ['hullo', '<main><h1>you</h1></main>'],
  ['views/hullo --data data.yml', '<main><h1>Zoë</h1></main>'],
])('render %s', async ([line, stdout], { expect }) => {
  expect(await caribou(cwd, `render ${line}`, 'name: in')).toEqual({
    status: 0,
    stdout,
    stderr: '',
  });
});

test.concurrent.for([
  ['broken.bou', /TypeError.*\n.*\n {2}at \S+broken\.bou:2:10\n/],
  ['hello.td --data bad.json', /bad\.json:2:11/],
  ['hello.td --data comma.json', /comma\.json:3:1/],
  ['hello.td --data nope.json', /nope\.json: there is no such file/],
  ['hello.td --data _rule.bou', /must hold names and values/],
  ['nope.bou', /nope\.bou: there is no such file/],
  ['hulo', /Did you mean "hullo"/],
  ['hello.td -o hello.td', /would overwrite its own input/],
])('render %s fails, with no stack and no output', async ([line, message], { expect }) => {
  const { status, stdout, stderr } = await caribou(cwd, `render ${line}`);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain('    at ');
});

test('-o writes a file, and a failure leaves it alone', async () => {
  await caribou(cwd, 'render hullo -o out/page.html');
  await caribou(cwd, 'render broken.bou -o out/page.html');
  expect(readFileSync(join(cwd, 'out/page.html'), 'utf8')).toBe('<main><h1>you</h1></main>');
});

test('init makes views that render, and overwrites nothing', async () => {
  const folder = folderWith();
  expect((await caribou(folder, 'init')).status).toBe(0);
  expect((await caribou(folder, 'render index --data views/index/sample.yml')).stdout).toContain(
    '<h1>Hello, Caribou!</h1>',
  );
  expect(await caribou(folder, 'init')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });
});
