import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { output, run } from '../support/process.js';

const FILES = {
  'views/v/bou': "has('name');",
  'views/v/page.bou': `const name: string = props.name;
div(() => {
  if (name) {
    p('Hello, ', name);
  } else {
    p('Nobody');
  }
});
`,
  'app.js': `import { loadViews } from 'caribou/views';
console.log(await (await loadViews()).render('v', { name: 'you' }));`,
};
const MAPPING = pathToFileURL(
  join(ROOT, 'node_modules/@jridgewell/trace-mapping/dist/trace-mapping.mjs'),
);

/** Sets a breakpoint on line 4 as a debugger does, through the script's map, and prints where it stopped. */
const DEBUGGER = `import { Session } from 'node:inspector';
import { TraceMap, generatedPositionFor, originalPositionFor, LEAST_UPPER_BOUND } from '${MAPPING}';
const session = new Session();
session.connect();
let map;
session.on('Debugger.scriptParsed', ({ params: { url, sourceMapURL, scriptId } }) => {
  if (!url.includes('page.bou') || !sourceMapURL) return;
  map = new TraceMap(atob(sourceMapURL.split(',')[1]));
  const at = generatedPositionFor(map, { source: map.sources[0], line: 4, column: 0, bias: LEAST_UPPER_BOUND });
  session.post('Debugger.setBreakpoint', { location: { scriptId, lineNumber: at.line - 1, columnNumber: at.column } });
});
session.on('Debugger.paused', ({ params: { callFrames: [{ location, callFrameId }] } }) => {
  const { source, line } = originalPositionFor(map, { line: location.lineNumber + 1, column: location.columnNumber });
  session.post('Debugger.evaluateOnCallFrame', { callFrameId, expression: 'name' }, (_, { result }) =>
    console.log(source.split('/').pop(), line, result.value));
  session.post('Debugger.resume');
});
session.post('Debugger.enable');
await import('./app.js');`;
const PAGE = '<div><p>Hello, you</p></div>\n';

test.each([
  ['from the start', ['--inspect=127.0.0.1:0']],
  ['to compiled templates', []],
])("a debugger that is attached %s stops on a template's line", async (_, flags) => {
  const cwd = projectWith({ ...FILES, 'debug.js': DEBUGGER });
  const { stdout } = await run(process.execPath, [...flags, 'debug.js'], { cwd });
  expect(stdout).toBe(`page.bou 4 you\n${PAGE}`);
});

test('in production, templates carry no map', async () => {
  const cwd = projectWith({ ...FILES, 'debug.js': DEBUGGER });
  const env = { ...process.env, NODE_ENV: 'production' };
  expect(await output(process.execPath, ['debug.js'], { cwd, env })).toBe(PAGE);
});

test('c8 reports the lines of a template that did not run', async () => {
  const cwd = projectWith(FILES);
  const c8 = join(ROOT, 'node_modules/c8/bin/c8.js');
  await output(process.execPath, [c8, '--reporter=json', process.execPath, 'app.js'], { cwd });
  const report = JSON.parse(readFileSync(join(cwd, 'coverage/coverage-final.json'), 'utf8'));
  const { s: counts, statementMap } = report[join(cwd, 'views/v/page.bou')];
  const missed = Object.keys(counts)
    .filter((key) => !counts[key])
    .map((key) => statementMap[key].start.line);
  expect(missed).toEqual([6, 7]);
});

test('under coverage and source maps, an error still has its place and code', async () => {
  const cwd = projectWith({ ...FILES, 'views/v/page.bou': '\np(props.user.name)' });
  const env = { ...process.env, NODE_ENV: 'development', NODE_V8_COVERAGE: join(cwd, 'coverage') };
  const { stderr } = await run(process.execPath, ['--enable-source-maps', 'app.js'], { cwd, env });
  expect(stderr).toMatch(/page\.bou:2:\d+\n.*\n> 2 \| p\(props\.user\.name\)/);
});
