import type { Source } from '../syntax/location.ts';
import { parse } from '../syntax/parse.ts';
import { resolveReferences } from '../syntax/scope.ts';
import { Generator } from './generator.ts';
import { Names } from './names.ts';
import { Output } from './output.ts';

/** Whether a module may import something that compiles. It spares parsing the many that do not. */
function mayCompile(text: string): boolean {
  return /['"]caribou\/(?:html|svg|mathml|extended|jsx-(?:dev-)?runtime)['"]/.test(text);
}

/** Inlines the tags of a module. Undefined if it has none that can be. */
export function inlineTags(source: Source): Output | undefined {
  if (!mayCompile(source.text)) return undefined;
  const { program } = parse(source);
  const output = new Output(source);
  const names = new Names(source.text);
  // A hashbang, leading comments and directives have to stay first.
  const start = program.body.find((node) => !('directive' in node && node.directive))?.start ?? 0;
  output.copy(0, start);
  const prologue = output.add('');
  new Generator(output, names, resolveReferences(program)).module(
    program,
    start,
    source.text.length,
  );
  if (!names.isUsed) return undefined;
  prologue.text = names.prologue();
  output.atEnd(() => names.writePrepare(output));
  return output;
}
