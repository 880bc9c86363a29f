import type { Printed } from '../core/markup.ts';
import { render } from '../core/render.ts';
import type { RenderOptions } from '../core/types.ts';
import type { Role } from '../template/role.ts';
import { Template, templateBlock } from '../template/template.ts';
import { type TemplateFactory, templatesOf } from './definition.ts';
import { findTemplates } from './files/find.ts';
import { type Folder, folderPath, listFolders } from './files/scan.ts';
import { ModuleLoader } from './modules/loader.ts';
import { withWaitingImports } from './modules/native.ts';
import type { LoadViewsOptions } from './settings.ts';

/** The templates of some folders. It is a role too, so `Class.with(templates)` takes them. */
export interface Templates extends Role {
  render(name: string, args?: unknown, options?: RenderOptions): string;
  block(name: string, args?: unknown, options?: RenderOptions): () => Printed;
}

/** Loads every `.bou` and `.td` file under the folders. The first folder that has a name wins. */
export async function loadTemplates(
  folders: Folder | readonly Folder[],
  { compile }: Pick<LoadViewsOptions, 'compile'> = {},
): Promise<Templates> {
  const roots = [folders].flat().map((folder) => folderPath(folder));
  const loader = new ModuleLoader(compile);
  const files = [...findTemplates(listFolders(roots))];
  const templates = await withWaitingImports(() =>
    templatesOf(
      files.map(([name, file]) => [name, loader.load(file).exports.default as TemplateFactory]),
    ),
  );
  const Holder = Template.with({ templates });
  Object.defineProperty(Holder, 'name', { value: roots.join(', ') });
  const block: Templates['block'] = (name, args, options) =>
    templateBlock(new Holder(typeof args === 'object' && args ? args : {}, options), name, [args]);
  return { templates, block, render: (...args) => render(block(...args)) };
}
