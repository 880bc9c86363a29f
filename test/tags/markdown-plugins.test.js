import { render } from 'caribou';
import { createMarkdown, markdown } from 'caribou/markdown';
import { expect, test } from 'vitest';

const rules = (md) => {
  md.renderer.rules.hr = () => '<hr class="rule">';
};
const extended = createMarkdown((md) => md.use(rules), { breaks: true });

test('a plugin and the defaults hold for that function alone', () => {
  expect(render(() => extended('a\nb\n***', { breaks: false }))).toBe(
    '<p>a\nb</p>\n<hr class="rule">',
  );
  expect(render(() => extended('a\nb'))).toBe('<p>a<br>\nb</p>\n');
  expect(render(() => markdown('a\nb\n***'))).toBe('<p>a\nb</p>\n<hr>\n');
});

test('what the function sets is kept, and what one call sets is not', () => {
  const own = createMarkdown((md) => md.set({ linkify: true, highlight: () => 'lit' }));
  expect(render(() => own('<b>', { html: true }))).toBe('<b>');
  expect(render(() => own('<b> https://example.org\n```js\na\n```'))).toMatch(
    /&lt;b&gt; <a .*>lit</s,
  );
});

test.each([markdown, extended])('columns are aligned without style (%#)', (print) => {
  const html = render(() => print('a|b|c|d\n:-|:-:|-:|-\n1|2|3|4'));
  const cells = (tag) => ['left', 'center', 'right'].map((side) => `<${tag} align="${side}">`);
  expect(html.match(/<t[hd]\b[^>]*>/g)).toEqual([...cells('th'), '<th>', ...cells('td'), '<td>']);
});

test('it has the guards and limits of markdown', () => {
  expect(render(() => extended('[a](javascript:b)'))).toBe('<p>[a](javascript:b)</p>\n');
  for (const text of [
    `${'>'.repeat(120)} a`,
    `[a]: /${'x'.repeat(5000)}\n\n${'[a] '.repeat(1000)}`,
    `${'a|'.repeat(250)}\n${'-|'.repeat(250)}\n${'a\n'.repeat(250)}`,
  ])
    expect(render(() => extended(text))).toMatch(/^<pre>/);
});

test('a wrong set-up is refused', () => {
  expect(() => createMarkdown({ breaks: true })).toThrow(/takes a function first/);
  expect(() => createMarkdown(rules, { brakes: true })).toThrow(/createMarkdown\(\) takes/);
  expect(() => createMarkdown(async () => {})).toThrow(/cannot wait/);
});
