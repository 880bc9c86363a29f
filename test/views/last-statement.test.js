// The value of a template file's last statement.
import { loadTemplates } from 'caribou/views';
import { expect, test } from 'vitest';
import { projectWith } from '../support/files.js';
import { compile } from '../support/views.js';

const VARIABLES = `let n = 1, text = 'a';
const list = ['b', 'a'], seen = new Set(), groups = new Map([[1, list]]), held = { list };`;

async function printed(source) {
  const folder = projectWith({ 'a.bou': `${VARIABLES}\n${source}` });
  return (await loadTemplates(folder, { compile })).render('a');
}

test.each([
  ...['n = 2', "text += 'b'", 'n++', '--n', '[n] = list', "text ||= 'b'", '(n = 2) as number'],
  ...["list.push('c')", "held?.list.unshift('c')", 'list.pop()', 'list.shift()', 'list.sort()'],
  ...['list.splice(0, 1)', "list.fill('c')", 'list.sort().reverse()', 'groups.get(1).reverse()'],
  ...["(held.more ??= []).push('c')", "(() => list)().push('c')", "seen.add('c')"],
  ...["groups.set(2, 'c')", "Object.assign(list, ['c'])", 'n && n++', "text || (text = 'b')"],
  ...['0 && n++', 'n ? n++ : n--', "n ? list.push('c') : 'none'", '(n++, n++)'],
])('%s is no value, whether or not the file has printed', async (statement) => {
  expect(await printed(`hr();\n${statement};`)).toBe('<hr>');
  expect(await printed(statement)).toBe('');
});

test.each([
  ['n + 1', '2'],
  ["!n ? n++ : 'none'", 'none'],
  ['(n++, n)', '2'],
  ['[...list].sort()', 'ab'],
  ["'x/y'.split('/').pop()", 'y'],
])('%s is the value %j', async (statement, html) => {
  expect(await printed(statement)).toBe(html);
});
