import {
  attr,
  createContext,
  defer,
  each,
  print,
  render,
  renderAsync,
  renderStream,
  renderTag,
} from 'caribou';
import { p } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hostileText, PROPERTY_RUNS } from '../support/hostile.js';
import { textOf, turn } from '../support/streams.js';

const context = createContext('none');

const { children } = fc.letrec((tie) => ({
  children: fc.array(
    fc.oneof(
      { maxDepth: 4 },
      hostileText,
      fc.record({
        kind: fc.constantFrom(
          'div',
          'pre',
          'svg',
          'groom',
          'style',
          'provide',
          'defer',
          'defer',
          'each',
        ),
        delay: fc.nat(4),
        children: tie('children'),
      }),
    ),
    { maxLength: 4 },
  ),
}));

async function after(turns) {
  for (let count = 0; count < turns; count++) await turn();
}

/** The same tree as a template that waits, or as one that has its data already. */
function template(nodes, waits, onlyText = false) {
  return nodes.map((node) => {
    if (typeof node === 'string') return [node, () => (node.length % 3 ? '' : context.get())];
    const { kind, delay } = node;
    const inner = template(node.children, waits, onlyText || kind === 'style');
    async function* slowly() {
      for (const item of inner) yield after(delay).then(() => item);
    }
    if (kind === 'defer') return waits ? () => defer(after(delay), () => inner) : inner;
    if (kind === 'each') return waits ? () => each(slowly, (item) => print(item)) : inner;
    if (kind === 'provide') return () => context.provide(`v${delay}`, inner);
    if (onlyText) return inner;
    const groom =
      kind === 'groom' ? ({ attrs, html }) => Reflect.set(attrs, 'size', html.length) : undefined;
    return () => renderTag(kind, [inner, () => attr('id', delay)], { groom });
  });
}

test('the stream, renderAsync and render agree, whatever order waits resolve in', async () => {
  await fc.assert(
    fc.asyncProperty(children, async (nodes) => {
      const page = template(nodes, true);
      const expected = render(['start', template(nodes, false)]);
      expect(
        await Promise.all([renderAsync(['start', page]), textOf(renderStream(['start', page]))]),
      ).toEqual([expected, expected]);
    }),
    PROPERTY_RUNS,
  );
});

test('thousands of overlapping renders never mix', async () => {
  const trees = fc.sample(children, { seed: 1, numRuns: 3000 });
  const page = (nodes, index, waits) => () =>
    p(() => context.provide(`render ${index}`, template(nodes, waits)));
  const pages = trees.map((nodes, index) =>
    index % 2
      ? renderAsync(page(nodes, index, true))
      : textOf(renderStream(page(nodes, index, true))),
  );
  expect(await Promise.all(pages)).toEqual(
    trees.map((nodes, index) => render(page(nodes, index, false))),
  );
});

test('wide characters survive every offset of a buffer’s and a chunk’s end', async () => {
  const run = '日😀'.repeat(30_000);
  for (let offset = 0; offset < 14; offset++) {
    const rows = ['x'.repeat(offset), run, ...run.slice(0, 30_000)];
    const decoder = new TextDecoder('utf-8', { fatal: true });
    let text = '';
    for await (const chunk of renderStream(() => each(rows, (row) => row)))
      text += decoder.decode(chunk);
    expect(text === render(rows)).toBe(true);
  }
});
