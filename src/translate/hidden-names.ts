// A view's export hides a name of Caribou's. Only running the view tells whether it can be called.
import type { Node } from 'oxc-parser';
import { callOf } from '../syntax/expressions.ts';
import { forEachChild, unusedPrefix } from '../syntax/parse.ts';
import type { Reference } from '../syntax/scope.ts';
import { BUILT_VIEWS } from '../views/template-file.ts';
import { type Body, implicitModuleOf, isFromView } from './body.ts';
import type { ScopedSource } from './view-scope.ts';

export function isHiding(source: ScopedSource, { name, binding }: Reference): boolean {
  return !binding && isFromView(source, name) && !!implicitModuleOf(name);
}

/** Call it after the edits that wrap a whole call, so that these stand inside them. */
export function guardHiddenNames({ source, program, references, edited }: Body): void {
  if (!source.scope) return;
  const runtime = unusedPrefix(source.text, '$hidden');
  let isUsed = false;
  const visit = (node: Node): void => {
    forEachChild(node, visit);
    const callee = callOf(node)?.callee;
    const reference = callee && references.get(callee);
    if (!reference || !isHiding(source, reference)) return;
    edited.appendRight(callee.start, `${runtime}.callee(`);
    edited.prependLeft(callee.end, `, '${reference.name}')`);
    isUsed = true;
  };
  visit(program);
  if (isUsed) edited.prepend(`import * as ${runtime} from '${BUILT_VIEWS}';\n`);
}
