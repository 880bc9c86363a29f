import { capture, comment, raw, render, renderTag } from 'caribou';
import { cdata, json } from 'caribou/extended';
import { br, div, iframe, input, p, style, textarea } from 'caribou/html';
import { path, svg } from 'caribou/svg';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';
import { hostileText, PROPERTY_RUNS } from '../support/hostile.js';
import { tree } from '../support/html.js';

function capturedAs(format, content) {
  let markup;
  const keep = () => {
    markup = capture(content);
  };
  render(format === 'svg' ? () => svg(keep) : keep, { format: format === 'xml' ? 'xml' : 'html' });
  return markup;
}

test('a comment captured as XML is still one comment in HTML', () => {
  const nodesOf = (text) =>
    tree(render(() => div(capturedAs('xml', () => comment(text)))))[0].children;
  expect(nodesOf('><img src=x>')).toEqual([{ comment: '&gt;<img src=x>' }]);
  fc.assert(
    fc.property(hostileText, (text) => {
      expect(nodesOf(text).map(Object.keys)).toEqual([['comment']]);
    }),
    PROPERTY_RUNS,
  );
});

test.each([
  ['xml', 'html', 'a CDATA section', () => cdata('><img src=x>')],
  ['xml', 'html', '<textarea />', () => textarea()],
  ['xml', 'html', 'the text of <style>', () => style('a>b{}')],
  ['svg', 'html', 'the text of <style>', () => style('a>b{}')],
  ['html', 'xml', '<br>', () => p(br)],
  ['html', 'xml', 'a bare attribute of <p>', () => p({ title: 'a b', hidden: true })],
  ['html', 'xml', 'a comment with two hyphens', () => comment('a--b')],
  ['html', 'xml', 'the text of <style>', () => style('a{b:"<é/>&"}')],
  ['html', 'xml', 'a control character', () => p('\x01')],
])('what was captured as %s is refused in %s for %s', (made, format, problem, content) => {
  const markup = capturedAs(made, content);
  for (const print of [() => div(markup), () => raw(markup)])
    expect(thrown(() => render(print, { format })).message).toContain(`misread ${problem} in it`);
  if (format === 'html') expect(() => render(() => iframe({ srcdoc: markup }))).toThrow(problem);
});

test.each([
  ['xml', 'html', () => [input({ required: true }), svg(() => [path(), style('a>b{}')]), p('<')]],
  ['html', 'xml', () => [renderTag('a', '<', { attr: { b: 'c d' } }), json('<'), comment('<br>')]],
])('what means the same in both passes from %s to %s', (made, format, content) => {
  const markup = capturedAs(made, content);
  expect(render(markup, { format })).toBe(String(markup));
});
