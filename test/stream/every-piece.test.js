// Random pages whose data comes in random order. SEED and RUNS widen the search.
import { cached, defer, each, myTag, once, renderStream } from 'caribou';
import { b, div, i } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gate, turn } from '../support/streams.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };
/** Once all data has come, a stream that needs more turns than this hangs. */
const MOST_TURNS = 1000;

const KINDS = 'swap swap swap swap wait list once once once cached div groomed'.split(' ');
const { children } = fc.letrec((tie) => ({
  children: fc.oneof({ maxDepth: 4, depthSize: 'medium' }, fc.constant([]), {
    arbitrary: fc.array(tie('node'), { minLength: 1, maxLength: 4 }),
    weight: 4,
  }),
  node: fc.record({
    kind: fc.constantFrom(...KINDS),
    key: fc.constantFrom('x', 'y', 'z'),
    fails: fc.constantFrom(false, false, false, true),
    /** Decides when its data comes. */
    rank: fc.noBias(fc.nat(99)),
    /** The turns before that. With none, it comes together with the data before it. */
    pause: fc.noBias(fc.nat(3)),
    children: tie('children'),
  }),
}));

/** A stream holds it back until all of its content has come. */
const groomed = myTag({ groom() {} });

const named = (nodes, path = 'n') =>
  nodes.map((node, index) => ({
    ...node,
    name: path + index,
    children: named(node.children, path + index),
  }));
const everyNode = (nodes) => nodes.flatMap((node) => [node, ...everyNode(node.children)]);

/** Each node prints its name as a piece, and then its children. */
function template(nodes, dataOf, store) {
  return nodes.map((node) => () => {
    const { kind, name, key, fails } = node;
    const content = [() => b(name), template(node.children, dataOf, store)];
    const load = () => dataOf(node).then(() => fails && Promise.reject(new Error('down')));
    const error = fails ? content : undefined;
    async function* rows() {
      yield content[0];
      await load();
      yield* content[1];
    }
    if (kind === 'swap') defer(load, () => content, { error, fallback: () => i(name) });
    else if (kind === 'wait') defer(load, () => content, { error });
    else if (kind === 'list') each(rows, (row) => row, { error: error?.[1] });
    else if (kind === 'once') once(key, content);
    else if (kind === 'cached') cached(name, content, { store });
    else (kind === 'div' ? div : groomed)(content);
  });
}

async function after(turns) {
  for (let count = 0; count < turns; count++) await turn();
}

async function streamed(nodes, store, readerPause) {
  const arrivals = everyNode(nodes).sort((one, other) => one.rank - other.rank);
  const gates = new Map(arrivals.map((node) => [node, gate()]));
  const page = () => div(template(nodes, (node) => gates.get(node), store));
  let html = '';
  let isOver = false;
  const reading = (async () => {
    for await (const chunk of renderStream(page)) {
      html += Buffer.from(chunk);
      await after(readerPause);
    }
  })();
  const end = () => (isOver = true);
  reading.then(end, end);
  for (const node of arrivals) {
    if (/swap|wait|list/.test(node.kind)) await after(node.pause);
    gates.get(node).resolve();
  }
  for (let turns = 0; !isOver && turns < MOST_TURNS; turns++) await turn();
  expect(isOver, 'the stream ends').toBe(true);
  await reading;
  return html;
}

/** Puts each swap in the place of its fallback, which must have been sent before it. */
function afterSwaps(html) {
  const swap = /<template>(.*?)<\/template><script>.*?\$caribou\("([\w-]+)",(\d+),.*?<\/script>/s;
  let page = html;
  for (let found = swap.exec(page); found; found = swap.exec(page)) {
    const [whole, content, prefix, id] = found;
    const marker = (end) => `<template data-caribou="${prefix}${id}${end}"></template>`;
    const fallback = new RegExp(`${marker('')}<i>\\w+</i>${marker('-end')}`);
    const before = page.slice(0, found.index);
    expect(before, 'a swap has a fallback to replace').toMatch(fallback);
    page = before.replace(fallback, content) + page.slice(found.index + whole.length);
  }
  return page;
}

/** The page that the tree describes. Timing picks the call of a key that prints, but there is one. */
function expectTree(page, nodes) {
  const printings = new Map();
  const htmlOf = ({ kind, name, key, children }) => {
    const piece = `<b>${name}</b>`;
    if (kind === 'once') {
      printings.set(key, (printings.get(key) ?? 0) + page.includes(piece));
      if (!page.includes(piece)) return '';
    }
    const html = piece + children.map(htmlOf).join('');
    return /div|groomed/.test(kind) ? `<div>${html}</div>` : html;
  };
  expect(page).toBe(`<div>${nodes.map(htmlOf).join('')}</div>`);
  for (const [key, count] of printings) expect(count, `printings of once('${key}')`).toBe(1);
}

test('a stream ends and holds each piece once, whatever order its data comes in', async () => {
  await fc.assert(
    fc.asyncProperty(children, fc.nat(2), async (tree, readerPause) => {
      const nodes = named(tree);
      const store = new Map();
      // The second render finds what the first has cached.
      for (const _ of ['miss', 'hit'])
        expectTree(afterSwaps(await streamed(nodes, store, readerPause)), nodes);
    }),
    RUNS,
  );
});

test('a swap that has called once is sent once, and so are those around it', async () => {
  const swap = (rank, children = []) => ({ kind: 'swap', rank, pause: 3, children });
  const call = { kind: 'once', key: 'x', rank: 0, children: [] };
  for (const [first, second] of [
    [[], [call]],
    [[call], [call]],
  ]) {
    const nodes = named([swap(60, first), swap(10, second), swap(400)]);
    expectTree(afterSwaps(await streamed(nodes, new Map(), 0)), nodes);
  }
});
