import { readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { type Check, failedOutcome } from './check.ts';

/** Stands in for a check that did not load, so that it alerts and the others run. */
export function brokenCheck(name: string, problem: string, fields: Check['fields'] = []): Check {
  return {
    name,
    description: '',
    deadline: 10_000,
    fields,
    problem,
    start: (values) => ({ outcome: Promise.resolve(failedOutcome(values, problem)), abort() {} }),
  };
}

function sourceOf(file: string): string {
  try {
    // Enough to find an ASCII name, whatever the encoding.
    return readFileSync(file, 'latin1').replaceAll('\0', '');
  } catch {
    return '';
  }
}

/** The names, in lower case, that a file which does not load may have meant to define. */
export function namesMeantBy(file: string): string[] {
  const source = sourceOf(file);
  const definition = source.slice(Math.max(0, source.search(/defineCheck\s*\(|export default/)));
  const stated = /\bname['"]?\s*:\s*['"`]([\w-]+)/.exec(definition)?.[1];
  const constants = [...source.matchAll(/=\s*['"`]([A-Z]\w+)['"`]/g)].map(([, text = '']) => text);
  const names = stated ? [stated] : [parse(file).name.replace(/[-_]/g, ''), ...constants];
  return names.map((name) => name.toLowerCase());
}
