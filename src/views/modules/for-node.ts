// Decides whether Node runs a file of the project, or the loader does.
import type { Source } from '../../syntax/location.ts';
import { parse } from '../../syntax/parse.ts';
import { decodeText, readBytes } from '../files/text.ts';
import { isRelative, resolveSpecifier } from './resolve.ts';

/** Each JavaScript file as it was when Node loaded it, which is for good if it is an ES module. */
const asNodeLoaded = new Map<string, Buffer>();

/** The project's files that an ES module imports; undefined if it is CommonJS. */
export function localImportsOf(source: Source): string[] | undefined {
  if (source.file.endsWith('.cjs') || !/\b(?:import|export)\b/.test(source.text)) return undefined;
  const { program, isModule } = parse(source);
  if (!isModule) return undefined;
  return program.body
    .flatMap((node) => ('source' in node && node.source ? node.source.value : []))
    .filter((specifier) => isRelative(specifier) || specifier.startsWith('#'))
    .map((specifier) => resolveSpecifier(specifier, source.file).file);
}

/**
 * Whether Node can load a file as it now stands. If so it should, since the application then
 * shares the module's state with templates.
 */
export function isForNode(file: string, seen = new Set<string>()): boolean {
  if (seen.has(file)) return true;
  if (!/\.(?:[cm]?js|json)$/.test(file)) return false;
  seen.add(file);
  const bytes = readBytes(file);
  const source = decodeText(bytes, file);
  const imports = file.endsWith('.json') ? [] : localImportsOf(source);
  if (!imports) return true;
  if (!asNodeLoaded.has(file)) asNodeLoaded.set(file, bytes);
  const isUnchanged = bytes.equals(asNodeLoaded.get(file) as Buffer);
  return isUnchanged && !bytes.includes(0) && imports.every((each) => isForNode(each, seen));
}
