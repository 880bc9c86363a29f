// Keeps the declarations that `caribou check` wrote for handlers in step with the saved views.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { statOf } from '../../files/scan.ts';
import { FileCatalog } from '../../loader/file-catalog.ts';
import type { Settings } from '../../loader/settings.ts';
import { type DeclaredSet, declareSet } from '../handlers/declare-set.ts';
import { DECLARATIONS, projectFolderOf, writeDeclarations } from '../handlers/index.ts';

// These outlive a project, which TypeScript opens anew when a watched file changes.
/** The sets whose declarations were once seen to be what the mapper would write. */
const followed = new Set<string>();
/** For each other set, what the mapper would have written when it last looked. */
const expected = new Map<string, string>();

function isWritten(text: string, folder: string): boolean {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.d.ts'))
    .some((name) => readFileSync(join(folder, name), 'utf8').startsWith(text));
}

/**
 * `check` may have had another layout or config file, so declarations are rewritten only after they
 * have matched. The first look never writes, which leaves one run of `tsc` without side effects.
 */
export function refreshDeclarations(settings: Settings): void {
  const [root] = settings.roots;
  if (!root) return;
  const folder = join(projectFolderOf(root) ?? dirname(root), DECLARATIONS);
  if (!statOf(folder)?.isDirectory()) return;
  const set: DeclaredSet = {
    catalog: new FileCatalog({ ...settings, isAlone: true }),
    settings,
  };
  const key = JSON.stringify([settings.roots, settings.layout, settings.classFolder]);
  const before = expected.get(key);
  if (before && isWritten(before, folder)) followed.add(key);
  if (followed.has(key)) {
    expected.delete(key);
    writeDeclarations(set);
  } else {
    expected.set(key, declareSet(set, join(folder, 'views.d.ts'), 'check'));
  }
}
