import { renderBytes, show, Template } from 'caribou';
import { loadTemplates } from 'caribou/views';
import { expect, test } from 'vitest';
import { rejected, thrown } from '../support/errors.js';
import { folderWith, projectWith } from '../support/files.js';

import { compile } from '../support/views.js';

const load = (files, packages) => loadTemplates(projectWith(files, packages), { compile });

test.each([
  ['nothing', '', ''],
  ['only a comment', '// nothing', ''],
  ['a last expression', "const n: number = 2\n'<' + n // why", '&lt;2'],
  ['only a string', "'text'", 'text'],
  ['an early return', "if (!args.missing) return 'early'; p('late')", 'early'],
  [
    'its own names',
    "const p = 'mine', args = 1; function show() { return 2 }\nb(p, args, show())",
    '<b>mine12</b>',
  ],
  [
    'imports anywhere',
    "p(1)\nimport { EOL } from 'node:os'\nimport { circle as a } from 'caribou/svg'\n[1].map(() => a())",
    '<p>1</p><circle></circle>',
  ],
  ['a last import', "p(sep);\nimport { sep } from 'node:path/posix'", '<p>/</p>'],
  ['only imports', "import 'node:os'", ''],
  [
    'types',
    'enum E { A = 5 }\ninterface I { n: number }\nconst i = <I>{ n: E.A };\ntype T = typeof i;\np((i as T).n)',
    '<p>5</p>',
  ],
  ['an arrow function', '(self, { name }) => p(name, props.name, self.props.name);', '<p>xxx</p>'],
  ['a named function', "import 'node:os';\nfunction page(self, data) { p(data.name) }", '<p>x</p>'],
  [
    'look-alike text',
    "p(`\nimport x from 'y'\n`, /export default/.source)",
    "<p>\nimport x from 'y'\nexport default</p>",
  ],
  [
    'the template element',
    'template(() => template_())',
    '<template><template></template></template>',
  ],
  ['its own URL', "import.meta.url.split('/').at(-1)", 't.bou'],
])('a body with %s', async (_, body, expected) => {
  expect((await load({ 't.bou': body })).render('t', { name: 'x' })).toBe(expected);
});

test('the first folder that has a name wins, also in a nested show', async () => {
  const base = folderWith({ 'page.bou': "div(() => show('part'))", 'part.bou': "'base'" });
  const theme = folderWith({ 'part.td': "'theme'" });
  expect((await loadTemplates([theme, base])).render('page')).toBe('<div>theme</div>');
  expect((await loadTemplates([base, theme])).render('page')).toBe('<div>base</div>');
});

test('relative names start at the file they are written in', async () => {
  const templates = await load({
    'a/b/page.bou': "show('../../frame', () => show('./_part', { n: 1 })); show('../up')",
    'a/b/_part.bou': 'b(args.n)',
    'a/up.bou': "i('up')",
    'frame.bou': '(self, content) => div(content)',
    'climb.bou': "show('../frame')",
  });
  expect(templates.render('a/b/page')).toBe('<div><b>1</b></div><i>up</i>');
  expect(thrown(() => templates.render('a/b/_part')).message).toContain('private');
  expect(thrown(() => templates.render('climb')).code).toBe('UNKNOWN_TEMPLATE');
});

test('a file may share its name with a member of Template', async () => {
  const templates = await load({ 'block.bou': "show('options')", 'options.bou': "'fine'" });
  expect(Buffer.from(renderBytes(templates.block('block'))).toString()).toBe('fine');
  expect(thrown(() => templates.render('constructor')).code).toBe('UNKNOWN_TEMPLATE');
});

test('a class’s own templates win over a folder’s, and each can show the other', async () => {
  const templates = await load({
    'card.bou': "p(props.n, () => show('mark'))",
    'mark.bou': "'file'",
  });
  class Page extends Template {
    page = () => show('card');
    mark() {
      return '!';
    }
  }
  expect(new (Page.with(templates))({ n: 1 }).render()).toBe('<p>1!</p>');
});

test('two files for one name are refused', async () => {
  expect((await rejected(load({ 'a.bou': '', 'a.td': '' }))).message).toMatch(
    /a\.bou and .*a\.td both define "a"/,
  );
});

test('imports reach packages, local TypeScript, JSON and CommonJS', async () => {
  const templates = await load(
    {
      't.bou': `import { z } from 'zod'; import express from 'express';
        import Thing, { count, bump, even, renamed, all, extra } from './lib/a.js';
        import data from './lib/data.json' with { type: 'json' };
        import legacy, { named } from './lib/legacy.cjs';
        import { waited } from './lib/waits.js';
        bump();
        [z.number().parse(1), typeof express, Thing.name, JSON.stringify({ count }), String(even(4)), renamed, all.extra, extra, data.n, legacy.named, named, waited].join(' ')`,
      'lib/a.ts': `import { odd } from './b';
        export let count: number = 0;
        export const bump = () => count++;
        export function even(n: number): boolean { return n === 0 || odd(n - 1); }
        export default class Thing {}
        export { extra as renamed } from './b.ts';
        export * as all from './b.ts';
        export * from './b.ts';`,
      'lib/b.ts':
        "import { even } from './a.ts'; export const odd = (n: number) => n !== 0 && even(n - 1); export const { extra } = { extra: 'x' };",
      'lib/data.json': '{ "n": 7 }',
      'lib/legacy.cjs': "exports.named = 'cjs';",
      'lib/waits.js': "export const waited = await Promise.resolve('late');",
    },
    ['zod', 'express'],
  );
  expect(templates.render('t')).toBe('1 function Thing {"count":1} true x x x 7 cjs cjs late');
});
