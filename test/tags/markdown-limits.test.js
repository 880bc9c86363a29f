import { render } from 'caribou';
import { markdown } from 'caribou/markdown';
import { expect, test } from 'vitest';

const expectPlain = (text) =>
  expect(render(() => markdown(`${text}<i>`))).toBe(
    `<pre>${text.replaceAll('>', '&gt;')}&lt;i&gt;</pre>`,
  );

test('a long link reference, used many times, leaves the text plain', () => {
  const text = `[a]: /${'a'.repeat(50_000)}\n\n${'[a] '.repeat(12_000)}`;
  expectPlain(text);
});

test('ordinary references all become links', () => {
  const html = render(() => markdown(`[a]: /to "title"\n\n${'[a] '.repeat(5000)}`));
  expect(html.match(/<a href="\/to" title="title">/g)).toHaveLength(5000);
});

test('tables that are nearly all padding leave the text plain past their allowance', () => {
  const table = `${'|a'.repeat(150)}\n${'|-'.repeat(150)}\n${'a\n'.repeat(150)}\n`;
  expect(render(() => markdown(table)).match(/<td>/g)).toHaveLength(150 * 150);
  expectPlain(table.repeat(20));
});

test.each([
  ['> ', 99],
  ['- ', 49],
])('text under %j is printed %i deep, and plain below that', (mark, depth) => {
  expect(render(() => markdown(`${mark.repeat(depth)}deep`))).toContain('deep');
  expectPlain(`${mark.repeat(depth + 1)}deep`);
});

test('a table interrupts a paragraph', () => {
  expect(render(() => markdown('text\n|a|\n|-|\n|b|'))).toMatch(/^<p>text<\/p>\n<table>/);
});
