// What a project's package.json and tsconfig.json say about its files.
import { dirname } from 'node:path';
import { createPathsMatcher, parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';
import { CaribouError } from '../core/errors.ts';
import { parseData } from './data.ts';
import { findUp, statOf } from './scan.ts';
import { readText } from './text.ts';

/** The `type` of the nearest package.json. */
export function packageTypeOf(file: string): unknown {
  const manifest = findUp(dirname(file), 'package.json');
  return manifest && Object(parseData(readText(manifest))).type;
}

export interface TsProject {
  readonly folder: string;
  readonly options: NonNullable<TsConfigJsonResolved['compilerOptions']>;
  /** The paths that `paths` and `baseUrl` give a specifier, in the order to try them. */
  aliasesOf(specifier: string): string[];
}

const projects = new Map<string, TsProject & { readonly version: string }>();

/** The nearest tsconfig.json, with what it extends. */
export function tsProjectOf(file: string): TsProject | undefined {
  const path = findUp(dirname(file), 'tsconfig.json');
  if (!path) return undefined;
  const stats = statOf(path);
  const version = `${stats?.mtimeMs} ${stats?.size}`;
  if (projects.get(path)?.version !== version) {
    try {
      const config = parseTsconfig(path);
      const aliasesOf = createPathsMatcher({ path, config }) ?? (() => []);
      const options = config.compilerOptions ?? {};
      projects.set(path, { version, folder: dirname(path), options, aliasesOf });
    } catch (cause) {
      const message = `Cannot read ${path}: ${(cause as Error).message}`;
      throw new CaribouError('INVALID_CONFIG', message, { cause });
    }
  }
  return projects.get(path);
}

/** For what is only a nicety: views must not stop loading because a tsconfig.json is broken. */
export function readableTsProjectOf(file: string): TsProject | undefined {
  try {
    return tsProjectOf(file);
  } catch {
    return undefined;
  }
}
