import type { Printed } from '../core/markup.ts';
import { render } from '../core/render.ts';
import type { RenderOptions } from '../core/types.ts';
import type { Role } from '../template/role.ts';
import { Template, templateBlock } from '../template/template.ts';
import { type TemplateFactory, templatesOf } from './definition.ts';
import { findTemplates } from './files/find.ts';
import { type Folder, folderPath, listFolders } from './files/scan.ts';
import { ModuleLoader } from './modules/loader.ts';
import { importerOf, type LoadViewsOptions } from './settings.ts';
import { whenLoaded } from './waiting.ts';

/** The templates of some folders. It is a role too, so `Class.with(templates)` takes them. */
export interface Templates extends Role {
  render(name: string, args?: unknown, options?: RenderOptions): string;
  block(name: string, args?: unknown, options?: RenderOptions): () => Printed;
}

/** Loads every `.bou` and `.td` file under the folders. The first folder that has a name wins. */
export async function loadTemplates(
  folders: Folder | readonly Folder[],
  options: Pick<LoadViewsOptions, 'compile' | 'importModule'> = {},
): Promise<Templates> {
  const roots = [folders].flat().map((folder) => folderPath(folder));
  const loader = new ModuleLoader({ compile: options.compile, importModule: importerOf(options) });
  const factories: [string, TemplateFactory][] = [];
  for (const [name, file] of findTemplates(listFolders(roots))) {
    const { exports } = await whenLoaded(() => loader.load(file));
    factories.push([name, exports?.default as TemplateFactory]);
  }
  const templates = templatesOf(factories);
  const Holder = Template.with({ templates });
  Object.defineProperty(Holder, 'name', { value: roots.join(', ') });
  const block: Templates['block'] = (name, args, renderOptions) =>
    templateBlock(new Holder(typeof args === 'object' && args ? args : {}, renderOptions), name, [
      args,
    ]);
  return { templates, block, render: (...args) => render(block(...args)) };
}
