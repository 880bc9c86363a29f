import { render } from 'caribou';
import { markdown } from 'caribou/markdown';
import { expect, test } from 'vitest';

test('a long link reference, used many times, is refused', () => {
  const text = `[a]: /${'a'.repeat(50_000)}\n\n${'[a] '.repeat(12_000)}`;
  expect(() => render(() => markdown(text))).toThrow('link references');
});

test('ordinary references all become links', () => {
  const html = render(() => markdown(`[a]: /to "title"\n\n${'[a] '.repeat(5000)}`));
  expect(html.match(/<a href="\/to" title="title">/g)).toHaveLength(5000);
});

test('tables that are nearly all padding are refused past their allowance', () => {
  const table = `${'|a'.repeat(150)}\n${'|-'.repeat(150)}\n${'a\n'.repeat(150)}\n`;
  expect(render(() => markdown(table)).match(/<td>/g)).toHaveLength(150 * 150);
  expect(() => render(() => markdown(table.repeat(20)))).toThrow('short table rows');
});

test.each([
  ['> ', 99],
  ['- ', 49],
])('text under %j is printed %i deep, and refused below that', (mark, depth) => {
  expect(render(() => markdown(`${mark.repeat(depth)}deep`))).toContain('deep');
  expect(() => render(() => markdown(`${mark.repeat(depth + 1)}deep`))).toThrow('nest 100');
});

test('a table interrupts a paragraph', () => {
  expect(render(() => markdown('text\n|a|\n|-|\n|b|'))).toMatch(/^<p>text<\/p>\n<table>/);
});
