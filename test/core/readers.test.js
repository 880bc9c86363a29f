// The two readers of the tape give the same bytes. SEED and RUNS widen the search.
import { execFileSync } from 'node:child_process';
import { render, renderBytes } from 'caribou';
import { p } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Site } from '../../dist/core/tape/site.js';
import { textOf } from '../../dist/core/tape/text-reader.js';
import { wasmReader } from '../../dist/core/tape/wasm-reader.js';
import { ROOT } from '../support/files.js';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1500) };
const merge = wasmReader(Buffer);
const RULES = [0, 1, 2];

function expectSame(pairs) {
  const entries = pairs.flat();
  const runs = [{ entries, start: 0, end: entries.length }];
  const copy = (memory, start, size) => Buffer.from(memory.slice(start, start + size));
  const merged = Buffer.concat(merge(runs, Number.POSITIVE_INFINITY, copy));
  const text = textOf(runs);
  expect(text.isWellFormed()).toBe(true);
  if (!merged.equals(Buffer.from(text))) expect(merged.toString()).toBe(text);
}

const EDGES = [
  0, 0x22, 0x26, 0x3c, 0x3e, 0x7f, 0x80, 0xff, 0x100, 0x126, 0x7ff, 0x800, 0x3c00, 0x7fff, 0x8000,
  0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xfeff, 0xffff,
].map((code) => String.fromCharCode(code));

test('every character, under every rule', () => {
  const all = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  for (const rule of RULES) {
    const site = new Site('[', ']', rule);
    expectSame(all.map((character) => [site, character]));
    expectSame([[site, all.join('')]]);
  }
});

test('each edge character at each place, in each length around the stride', () => {
  for (const rule of RULES) {
    const [site, pairs] = [new Site('', '', rule), []];
    for (const edge of [...EDGES, '😀'])
      for (let length = 0; length < 50; length++)
        for (let at = 0; at <= length; at++)
          pairs.push([site, 'a'.repeat(at) + edge + 'b'.repeat(length - at)]);
    expectSame(pairs);
  }
});

test('random tapes', () => {
  const around = (...sizes) =>
    fc
      .tuple(fc.constantFrom(...sizes), fc.integer({ min: -2, max: 2 }))
      .map(([size, by]) => Math.max(0, size + by));
  const filler = fc.tuple(
    fc.constantFrom('a', 'é', '語', '😀', '"'),
    around(0, 0, 0, 16, 16, 32, 400, 32_768),
  );
  const stretch = fc.oneof(
    fc.constantFrom(...EDGES),
    filler.map(([text, count]) => text.repeat(count)),
  );
  const text = fc.array(stretch, { maxLength: 4 }).map((all) => all.join(''));
  const number = fc.oneof(
    fc.integer(),
    fc.double(),
    fc.integer().map((whole) => whole / 1000),
  );
  const markup = fc
    .tuple(fc.constantFrom('m', 'é'), around(0, 0, 32, 64, 5460))
    .map(([each, count]) => each.repeat(count));
  const site = fc.tuple(markup, markup, fc.constantFrom(...RULES)).map((made) => new Site(...made));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(site, fc.oneof(text, text, number)), { maxLength: 8 }),
      expectSame,
    ),
    SETTINGS,
  );
});

test('numbers at the edges of what the routine writes itself', () => {
  const edges = [0, 1, 0.001, 0.0005, 0.01, 999_999.999, 1e6 + 0.5, 2 ** 31 - 1, 2 ** 31, 2 ** 32];
  const site = new Site('', '|');
  expectSame(edges.flatMap((each) => [each, -each]).map((each) => [site, each]));
});

test('a tape with more sites than memory holds at once', () => {
  const sites = Array.from({ length: 20_000 }, (_, index) => new Site(`${index}`.repeat(30), '|'));
  expectSame([...sites, ...sites].map((site, index) => [site, index]));
});

test('nothing of an earlier page follows a shorter one', () => {
  for (let length = 0; length < 70; length++) {
    renderBytes(() => p('secret<é'.repeat(40)));
    const bytes = renderBytes('x'.repeat(length));
    expect(Buffer.from(bytes.buffer).toString()).toBe('x'.repeat(length));
  }
  render('😀');
  expect(render('\ud83d')).toBe('\ufffd');
});

test('a host with no WebAssembly needs no set-up', () => {
  const code = `import { render, renderBytes } from 'caribou'; import { p } from 'caribou/html';
    const page = () => p({ title: '"' }, 'é<', 1.5);
    console.log(typeof WebAssembly, render(page), Buffer.from(renderBytes(page)).toString());`;
  const args = ['--jitless', '--no-expose-wasm', '--input-type=module', '-e', code];
  const flags = Number.parseInt(process.versions.node, 10) < 24 ? args : args.toSpliced(1, 1);
  const page = '<p title="&quot;">é&lt;1.5</p>';
  expect(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: 'utf8' })).toBe(
    `undefined ${page} ${page}\n`,
  );
});
