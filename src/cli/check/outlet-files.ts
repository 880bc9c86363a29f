// An outlet may stand where no view leads: in `around`, or in a component that a handler sends.
import { dirname, join } from 'node:path';
import { CaribouError } from '../../core/errors.ts';
import { isTemplateFile } from '../../files/find.ts';
import { bytesOf } from '../../files/import-graph.ts';
import { isScript } from '../../files/module-syntax.ts';
import { entriesOf, findUp } from '../../files/scan.ts';
import type { ParsedFile } from '../../typing/lints/names.ts';
import { readModule } from '../../typing/read-module.ts';

function* filesUnder(folder: string): Generator<string> {
  try {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) yield* filesUnder(path);
      else if (isScript(path) || isTemplateFile(path)) yield path;
    }
  } catch (error) {
    // A folder that cannot be listed, such as a database's, holds no module of the application.
    if (!(error instanceof CaribouError)) throw error;
  }
}

/** Of `imported`, and then of the package that holds `root`, the files that may print an outlet. */
export function* outletFiles(imported: readonly string[], root: string): Generator<ParsedFile> {
  const manifest = findUp(root, 'package.json');
  for (const files of [imported, filesUnder(manifest ? dirname(manifest) : root)]) {
    for (const file of files) {
      const parsed = bytesOf(file)?.includes('outlet') && readModule(file);
      if (parsed) yield parsed;
    }
  }
}
