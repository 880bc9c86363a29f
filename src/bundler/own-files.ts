// A package that finds files by its own path works in development, and finds none from a bundle.
import { parseSync } from 'oxc-parser';
import { fail } from '../core/errors.ts';

const OWN_PATH = /\b__(?:dir|file)name\b|\bimport\.meta\.(?:url|dirname|filename)\b/g;

function usesOwnPath(code: string): boolean {
  const uses = [...code.matchAll(OWN_PATH)];
  const comments = uses.length ? parseSync('module.js', code).comments : [];
  return uses.some(({ index }) => !comments.some(({ start, end }) => start < index && index < end));
}

/** `code` is what the bundle keeps of the module. */
export function requireMovable(file: string, code = ''): void {
  const [, name] = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/')) ?? [];
  if (!name || name === 'caribou' || !(file.endsWith('.node') || usesOwnPath(code))) return;
  fail(
    'IMPORT',
    `${file} is native code or finds files by its own path, so it cannot run from the server's bundle. List ${name}, or the package that needs it, under the dependencies in package.json.`,
  );
}
