// Caribou's own loader against Node: each set of modules runs once as .js, which Node loads, and
// once as .ts with an import of a part, which leaves it to Caribou.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { projectWith } from '../support/files.js';
import { output } from '../support/process.js';

const RUN = `import { loadTemplates } from 'caribou/views';
  const outcomes = [];
  for (let index = 0; index < Number(process.argv[2]); index++) {
    const pair = [];
    for (const ending of ['js', 'ts']) {
      const log = (globalThis.log = []);
      const folder = index + '/' + ending;
      const loading = ending === 'js' ? import('./' + folder + '/a.js') : loadTemplates(folder);
      await loading.then(() => Promise.all(log), () => ['failed'])
        .then((all) => pair.push(JSON.stringify(all).replaceAll(folder, '').replace(/[.][jt]s"/g, '"')));
    }
    outcomes.push(pair);
  }
  console.log(JSON.stringify(outcomes));`;

/** For each set, what it logged under Node and under Caribou. */
async function runBoth(sets) {
  const files = { 'run.js': RUN, 'part.bou': '' };
  sets.forEach((modules, index) => {
    files[`${index}/ts/t.bou`] = "import './a.ts';";
    for (const [name, code] of Object.entries(modules)) {
      files[`${index}/js/${name}.js`] = code.replaceAll('.EXT', '.js');
      files[`${index}/ts/${name}.ts`] =
        `${code.replaceAll('.EXT', '.ts')}\nimport '../../part.bou'`;
    }
  });
  const cwd = projectWith(files);
  return JSON.parse(await output(process.execPath, ['run.js', sets.length], { cwd }));
}

const CASES = {
  'a hashbang': { a: '#!/usr/bin/env node\nlog.push(1)' },
  'import.meta': {
    a: `const { url, filename, dirname } = import.meta;
      log.push(url, filename, dirname, import.meta.resolve('./none.EXT'), import.meta.resolve('fs'), import.meta.resolve('caribou/html'))`,
  },
  'export * in a cycle': {
    a: "import * as all from './b.EXT'; import * as c from './c.EXT'; log.push({ ...all }, { ...c })",
    b: "export * from './c.EXT'; export const b = 1",
    c: "export * from './b.EXT'; export const c = 2; export default 3",
  },
  'a function called before its module has run': {
    a: "export * from './b.EXT'; export * from './c.EXT';",
    b: "import { c } from './a.EXT'; log.push(c())",
    c: "export function c() { return 'hoisted' }",
  },
  'a constant read before its module has run': {
    a: "import './b.EXT'; export const a = 1",
    b: "import { a } from './a.EXT'; try { a } catch (error) { log.push(error.name) }",
  },
  'a name that two stars give': {
    a: "import * as b from './b.EXT'; log.push(Object.keys(b))",
    b: "export * from './c.EXT'; export * from './d.EXT'; export * from 'node:querystring'",
    c: 'export const same = 1, z = 1',
    d: "export const same = 2; export * from './c.EXT'",
  },
  'nameless defaults': {
    a: "import b from './b.EXT'; import c from './c.EXT'; import d from './d.EXT'; log.push(b.name, c.name, d.name)",
    b: "import self from './b.EXT'; log.push(typeof self); export default async function* () {}",
    c: 'export default class {}',
    d: 'export default () => 1',
  },
  'live bindings that cannot be assigned': {
    a: `import * as b from './b.EXT'; import { n, bump } from './b.EXT';
      log.push(bump(), n, { n }, b['a b'], b[Symbol.toStringTag], Object.keys(b), typeof this, typeof require);
      try { Object(b).n = 5 } catch (error) { log.push(error.name) }`,
    b: "export let n = 0; export function bump() { n++; return typeof this } export { n as 'a b', n as __proto__ }",
  },
  'await at the top level': {
    a: "import { b } from './b.EXT'; log.push(b); for await (const n of [1]) log.push(n)",
    b: 'export const b = await new Promise((resolve) => setTimeout(resolve, 5, "late"))',
  },
  'import() with a computed name': {
    a: "log.push(import(new URL('./b.EXT', import.meta.url)).then(({ b }) => b), import('./none.EXT').catch(() => 'no'))",
    b: 'export const b = log.length',
  },
  'a failure after a wait': { a: "import './b.EXT'; log.push(1)", b: 'await 0; throw new Error()' },
  'a missing name': { a: "import { no } from './b.EXT'; no", b: "export * from './a.EXT'" },
};

test('the loader gives what Node gives', async () => {
  const outcomes = await runBoth(Object.values(CASES));
  Object.keys(CASES).forEach((name, index) => {
    const [node, own] = outcomes[index];
    expect(own, name).toBe(node);
    expect(node === '["failed"]', name).toBe(/failure|missing/.test(name));
  });
});

test('and so it does for generated graphs, cycles included', async () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const edge = fc.tuple(fc.constantFrom(...names), fc.constantFrom('all', 'star', 'named'));
  const statement = ([to, kind], index) =>
    ({
      all: `import * as m${index} from './${to}.EXT'; seen.push(m${index});`,
      star: `export * from './${to}.EXT';`,
      named: `export { f_${to} as via${index} } from './${to}.EXT';`,
    })[kind];
  const moduleOf = (name, edges) => `const seen = [];
    ${edges.map(statement).join('\n')}
    const read = (m, key) => { try { return typeof m[key] === 'function' ? m[key]() : m[key] } catch (error) { return error.name } };
    log.push('${name}', seen.map((m) => Reflect.ownKeys(m).filter((key) => typeof key === 'string').map((key) => [key, read(m, key)])));
    export function f_${name}() { return '${name}' }
    export const c_${name} = '${name}';`;
  const graph = fc.tuple(...names.map(() => fc.array(edge, { minLength: 1, maxLength: 3 })));
  const sets = fc
    .sample(graph, { seed: 11, numRuns: 60 })
    .map((edges) => Object.fromEntries(names.map((name, at) => [name, moduleOf(name, edges[at])])));
  const outcomes = await runBoth(sets);
  outcomes.forEach(([node, own], index) => {
    expect(own, Object.values(sets[index]).join('\n\n')).toBe(node);
  });
  expect(outcomes.filter(([node]) => node.length > 100).length).toBeGreaterThan(30);
});

test('a module that a cycle reaches early is still shared with the application', async () => {
  const cwd = projectWith({
    'views/t.bou': "import './a.ts';",
    'views/a.ts': `export * from './b.ts'; export * from './c.ts'; enum Own {}`,
    'views/b.ts': `import * as a from './a.ts'; globalThis.seen = { early: a.hoisted(), a, has: 'state' in a };`,
    'views/c.ts': `export const state: object = {}; export function hoisted() { return 'hoisted' }`,
    'run.js': `import { loadTemplates } from 'caribou/views';
      await loadTemplates('views');
      const { state } = await import('./views/c.ts');
      console.log(seen.early, seen.has, seen.a.state === state);`,
  });
  expect((await output(process.execPath, ['run.js'], { cwd })).trim()).toBe('hoisted true true');
});
