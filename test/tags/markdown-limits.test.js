import { render } from 'caribou';
import { markdown } from 'caribou/markdown';
import { expect, test } from 'vitest';

test('a long link reference, used many times, stays text past its allowance', () => {
  const html = render(() => markdown(`[a]: /${'a'.repeat(50_000)}\n\n${'[a] '.repeat(12_000)}`));
  expect(html.length).toBeLessThan(3e6);
  expect(html.match(/>a<\/a>|\[a\]/g)).toHaveLength(12_000);
});

test('ordinary references all become links', () => {
  const html = render(() => markdown(`[a]: /to "title"\n\n${'[a] '.repeat(5000)}`));
  expect(html.match(/<a href="\/to" title="title">/g)).toHaveLength(5000);
});

test('tables that are nearly all padding stay text past their allowance', () => {
  const table = `${'|a'.repeat(150)}\n${'|-'.repeat(150)}\n${'a\n'.repeat(150)}\n`;
  const html = render(() => markdown(table.repeat(20)));
  expect(html.match(/<table>/g)).toHaveLength(3);
  expect(html.match(/<p>\|a/g)).toHaveLength(17);
});

test('a table still interrupts a paragraph', () => {
  expect(render(() => markdown('text\n|a|\n|-|\n|b|'))).toMatch(/^<p>text<\/p>\n<table>/);
});
