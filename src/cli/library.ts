// `caribou build --library`: a folder of parts and modules as plain JavaScript, file for file.
import { join, relative } from 'node:path';
import { fail } from '../core/errors.ts';
import { readBytes, readText } from '../files/text.ts';
import { rewriteOf } from '../syntax/rewrite.ts';
import { declarationsOf } from './library/declarations.ts';
import { withBuiltImports } from './library/imports.ts';
import { inferDeclarations, type Undeclared } from './library/inferred.ts';
import { javaScriptOf } from './library/javascript.ts';
import { writeLibrary } from './library/output.ts';
import { declarationName, planLibrary } from './library/plan.ts';

interface LibraryFlags {
  readonly library: string;
  readonly output: string;
}

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export async function libraryCommand(flags: LibraryFlags, views: readonly string[]): Promise<void> {
  if (views.length)
    fail('INVALID_OPTION', `--library builds one folder, and no views. Leave out "${views[0]}".`);
  const library = planLibrary(flags.library, flags.output);
  const built = new Map<string, string | Buffer>();
  /** What TypeScript reads if it has to infer types, by name in the library. */
  const typed = new Map<string, string | Buffer>();
  const undeclared: Undeclared[] = [];
  for (const entry of library.entries.values()) {
    const { file, kind, name, builtName } = entry;
    if (kind === 'other') {
      built.set(builtName, readBytes(file));
      if (/\.(?:json|cjs)$/.test(name)) typed.set(name, readBytes(file));
      continue;
    }
    const source = readText(file);
    const step = rewriteOf(withBuiltImports(source, entry, library));
    if (kind === 'declarations') {
      for (const files of [built, typed]) files.set(name, step.code);
      continue;
    }
    const { code, map } = javaScriptOf(source, step, entry, library);
    built.set(builtName, code).set(`${builtName}.map`, map);
    if (entry.isDeclaredByHand) continue;
    const declarations = declarationsOf({ file, text: step.code }, entry);
    if (typeof declarations === 'string') {
      for (const files of [built, typed]) files.set(declarationName(builtName), declarations);
    } else {
      typed.set(name, step.code);
      undeclared.push({ entry, obstacle: declarations });
    }
  }
  for (const [name, text] of await inferDeclarations(undeclared, typed, library))
    built.set(name, text);
  writeLibrary(library.output, built);
  const kinds = Array.from(library.entries.values(), ({ kind }) => kind);
  const [parts, modules] = ['part', 'module'].map((kind) =>
    counted(kinds.filter((each) => each === kind).length, kind),
  );
  console.error(`Wrote ${parts} and ${modules} to ${join(relative('.', library.output))}.`);
}
