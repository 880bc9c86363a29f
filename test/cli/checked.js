// Starting TypeScript is most of what a check costs, so cases that can share a project share a run.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT } from '../support/files.js';
import { wrongLines } from '../support/types.js';
import { caribou } from './caribou.js';

/** Runs `caribou check`, and gives each error's text by its `file:line`. */
async function errorsIn(files, { line = 'check', typescript = 'typescript', links = {} } = {}) {
  const cwd = projectWith(files, ['zod']);
  const all = { typescript: join(ROOT, 'node_modules', typescript), ...links };
  for (const [name, target] of Object.entries(all))
    symlinkSync(target, join(cwd, 'node_modules', name), 'junction');
  const { status, stdout, stderr } = await caribou(cwd, line);
  const errors = stdout.split(/^(?=\S+:\d+:\d+ - error)/m).flatMap((text) => {
    const [, place, file] = /^((\S+):\d+):\d+ - error/.exec(text) ?? [];
    return place ? { place, file, text } : [];
  });
  expect(stdout, stderr).toContain(`: ${errors.length || 'no'} error`);
  expect(status).toBe(errors.length ? 1 : 0);
  return { cwd, errors };
}

/** Expects one error on each line that is marked wrong, and no other. Gives their text. */
function expectWrongLines(files, errors) {
  const report = errors.map(({ text }) => text).join('');
  const expected = Object.entries(files).flatMap(([file, text]) => wrongLines(file, text));
  expect(errors.map(({ place }) => place).sort(), report).toEqual(expected.sort());
  return report;
}

/** Checks a project of its own. */
export async function check(files, options) {
  const { cwd, errors } = await errorsIn(files, options);
  return { cwd, report: expectWrongLines(files, errors) };
}

/** Gives a function that declares a test of some files, all of which one run checks. */
export function checkedTogether(shared = {}) {
  const all = { ...shared };
  let run;
  return (name, files, expectReport = () => {}) => {
    for (const [file, text] of Object.entries(files)) {
      if (file in all) throw new Error(`Two cases have ${file}.`);
      all[file] = text;
    }
    test(name, async () => {
      run ??= errorsIn(all);
      const isOwn = ({ file }) => file in files || file in shared || !(file in all);
      expectReport(expectWrongLines(files, (await run).errors.filter(isOwn)));
    });
  };
}
