// A seeded run of edits to a new site, after each of which the open page must show the files as they are.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, vi } from 'vitest';
import { writeFiles } from '../support/files.js';
import { route } from './styled-page.js';

const ROUNDS = Number(process.env.EDIT_ROUNDS ?? 10);
const FAULTS = ['const = ;', "throw new Error('broken');", "import './missing.ts';"];

/** Each file as a function of its version. The view shows them all, and whether `shared` is the route's. */
function filesOf(cwd, framework) {
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const [app, sheet] = [read('src/app.ts'), read('client/style.css')];
  const own = (n) => route(framework, '/run', `'run', { route: ${n}, shared }`);
  return {
    'views/run/inner.bou': (n) => `import { shared } from '../../src/shared.ts';
      import { shown } from '../../src/components/shown.ts';
      shown([${n}, props.route, shared.version, shared === props.shared]);`,
    'src/app.ts': (n) =>
      `import { shared } from './shared.ts';\n${app.replace("app.get('/',", (next) => own(n) + next)}`,
    'src/shared.ts': (n) => `export const shared = { version: ${n} };`,
    'src/components/shown.ts': (n) => `import { p } from 'caribou/html';
      import styles from './shown.module.css';
      export const shown = (all) => p({ id: 'shown', class: styles.shown }, [...all, ${n}].join());`,
    'src/components/shown.module.css': (n) => `.shown { order: ${n} }`,
    'client/style.css': (n) => `${sheet}\n#shown { z-index: ${n} }`,
  };
}

function shownIn() {
  const shown = document.querySelector('#shown');
  const style = shown && getComputedStyle(shown);
  return shown ? [shown.textContent, style.order, style.zIndex].join() : document.body.innerText;
}

export async function runEdits(cwd, framework, open, seed) {
  const files = filesOf(cwd, framework);
  const names = Object.keys(files);
  const versions = new Map(names.map((name) => [name, 0]));
  const save = (name, more = '') =>
    writeFiles(cwd, { [name]: `${files[name](versions.get(name))}\n${more}` });
  writeFiles(cwd, { 'views/run/bou.bou': "has('route'); has('shared');" });
  for (const name of names.toReversed()) save(name);
  const { page, problems } = await open('/run');

  const round = fc.record({
    saved: fc.shuffledSubarray(names, { minLength: 1, maxLength: 4 }),
    pause: fc.constantFrom(0, 0, 20, 60, 120),
    broken: fc.option(fc.constantFrom(...names.slice(0, 4)), { freq: 2 }),
    fault: fc.constantFrom(...FAULTS),
  });
  const rounds = fc.sample(round, { seed, numRuns: ROUNDS });
  for (const [index, { saved, pause, broken, fault }] of rounds.entries()) {
    const message = JSON.stringify({ index, ...rounds[index] });
    if (broken) {
      save(broken, fault);
      await vi.waitFor(
        async () => expect(await page.locator('#caribou-error').count(), message).toBe(1),
        15_000,
      );
    }
    for (const name of new Set([...saved, ...(broken ? [broken] : [])])) {
      versions.set(name, index + 1);
      save(name);
      if (pause) await sleep(pause);
    }
    const expected = [...versions.values()].toSpliced(3, 0, true).join();
    await vi.waitFor(
      async () => expect(await page.evaluate(shownIn), message).toBe(expected),
      15_000,
    );
  }
  expect(problems).toEqual([]);
}
