import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { VarysError, warn } from '../errors.ts';
import { brokenCheck, namesMeantBy } from './broken.ts';
import { outlasting } from './builtin/deadlines.ts';
import { BUILT_IN } from './builtin/index.ts';
import { pushCheck } from './builtin/push.ts';
import type { Check } from './check.ts';
import type { CheckDefinition } from './define.ts';
import { describeCheck } from './describe.ts';
import { execute } from './execute.ts';

// A file that starts with _ is a helper.
const CHECK_FILE = /^[^._#].*(?<!\.d|\.test|\.spec)\.(?:[cm]?js|m?ts)$/;
/** These checks mostly wait for another machine. */
const NETWORK_AT_ONCE = 64;

function filesIn(folder: string | undefined): string[] {
  const path = resolve(folder ?? 'checks');
  if (!existsSync(path)) {
    if (folder) throw new VarysError(`There is no checks folder at ${path}.`);
    return [];
  }
  return readdirSync(path)
    .filter((name) => CHECK_FILE.test(name))
    .sort()
    .map((name) => join(path, name));
}

export function builtIn(definition: CheckDefinition): Check {
  const description = describeCheck(definition);
  const isNetwork = description.fields.some(({ name }) => name === 'timeout_ms');
  return {
    ...description,
    start: (values, mode, { deadline }) => execute(definition, values, mode, deadline),
    deadlineFor: outlasting,
    atOnce: isNetwork ? NETWORK_AT_ONCE : undefined,
  };
}

/** The built-in checks and those in a folder. A broken file is reported, and no built-in runs in its place. */
export async function discoverChecks(
  folder: string | undefined,
): Promise<{ checks: Check[]; hasBrokenFiles: boolean; close?: () => void }> {
  const checks = new Map<string, Check>();
  for (const definition of BUILT_IN) checks.set(definition.name.toLowerCase(), builtIn(definition));
  checks.set('push', { ...builtIn(pushCheck()), isPush: true });
  const files = filesIn(folder);
  if (!files.length) return { checks: [...checks.values()], hasBrokenFiles: false };
  const { Sandbox } = await import('./sandbox/sandbox.ts');
  const own = new Map<string, string>();
  const sandbox = new Sandbox();
  for (const loaded of await sandbox.load(files)) {
    if ('problem' in loaded) {
      warn(`${loaded.file} was skipped: ${loaded.problem}`);
      for (const key of namesMeantBy(loaded.file)) {
        const replaced = own.has(key) ? undefined : checks.get(key);
        const problem = `${loaded.file} did not load: ${loaded.problem}`;
        if (replaced) checks.set(key, brokenCheck(replaced.name, problem, replaced.fields));
      }
      continue;
    }
    const key = loaded.check.name.toLowerCase();
    if (own.has(key)) {
      warn(`${loaded.file} was skipped: ${own.get(key)} already defines ${loaded.check.name}`);
      continue;
    }
    // It may replace a built-in one, so that a new built-in never breaks a user's check.
    own.set(key, loaded.file);
    checks.set(key, loaded.check);
  }
  return {
    checks: [...checks.values()],
    hasBrokenFiles: own.size < files.length,
    close: () => sandbox.close(),
  };
}
