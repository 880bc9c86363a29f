import { isBodyMarker } from '../files/find.ts';
import { nameOf } from '../syntax/parse.ts';
import { writtenTemplates } from '../translate/written-layouts.ts';
import { readModule } from './read-module.ts';

/** Whether a view's source gives it a page, and so no default layout. An inherited one is not seen. */
export function hasOwnPage(marker: string, templates?: ReadonlyMap<string, string>): boolean {
  if (templates?.has('page')) return true;
  const module = readModule(marker);
  if (module && isBodyMarker(marker)) return writtenTemplates(module.source).includes('page');
  const exported = module?.program.body.find((each) => each.type === 'ExportDefaultDeclaration');
  const node = exported?.declaration;
  if (node?.type !== 'ClassDeclaration') return false;
  return node.body.body.some(
    (each) => each.type === 'MethodDefinition' && nameOf(each.key) === 'page',
  );
}
