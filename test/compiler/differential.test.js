import { render, renderAsync } from 'caribou';
import { compile } from 'caribou/compiler';
import fc from 'fast-check';
import { transformSync } from 'oxc-transform';
import { expect, test } from 'vitest';
import { programs } from './programs.js';
import { evaluate } from './run.js';

const DATA = {
  text: '"<&>\0',
  long: 'é<'.repeat(9000),
  high: '\ud83d',
  low: '\ude00',
  ava: 'avascript',
  url: 'javascript:x',
  date: new Date(0),
  others: { name: '<', 'data-z': 1 },
  chosen: { value: ['w', 1] },
  values: { w: ['w', 1], note: '\n<' },
  slot: { children: 'given', 3: 'first' },
  attrs: { id: 'spread', href: 'javascript:y' },
};

const RENDERS = [
  [render, {}],
  [renderAsync, {}],
  [render, { format: 'xml' }],
  [render, { indent: true, nonce: 'n' }],
  [render, { nonce: 'n' }],
  [render, { maxDepth: 3 }],
  [render, { fragment: 'part' }],
];

async function observe(page, [renderWith, options]) {
  const effects = [];
  const data = { ...DATA, canWait: renderWith === renderAsync };
  try {
    return {
      html: await renderWith(() => page((effect) => void effects.push(effect), data), options),
      effects,
    };
  } catch (error) {
    return { error: [error.name, error.code, error.message], effects };
  }
}

function bothForms(program) {
  const source = transformSync('page.jsx', program, { jsx: { importSource: 'caribou' } }).code;
  const { code } = compile(source, 'page.js');
  return { code, plain: evaluate(source), compiled: evaluate(code) };
}

const SEED = Number(process.env.SEED ?? 1);

test('compiled programs give the same output, errors and side effects', async () => {
  const counts = { rendered: 0, failed: 0, inlined: 0 };
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const { code, plain, compiled } = bothForms(program);
      counts.inlined += code.split('pen.').length > 6;
      for (const way of RENDERS) {
        const expected = await observe(plain, way);
        expect(await observe(compiled, way)).toEqual(expected);
        if (way === RENDERS[0]) counts[expected.error ? 'failed' : 'rendered']++;
      }
    }),
    { seed: SEED, numRuns: Number(process.env.RUNS ?? 400) },
  );
  // The programs have to reach both outcomes, and the compiler, for the comparison to mean anything.
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(40);
});
