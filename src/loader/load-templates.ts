import { requireKeys } from '../core/elements/options.ts';
import { render } from '../core/elements/render.ts';
import { describe, fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import type { RenderOptions } from '../core/types.ts';
import { findTemplates } from '../files/find.ts';
import { type Folder, folderPath, listFolders } from '../files/scan.ts';
import { gather } from '../template/overrides.ts';
import type { Role } from '../template/role.ts';
import { Template, templateBlock } from '../template/template.ts';
import { classTemplates, instanceTemplates } from '../views/class-templates.ts';
import { isRole, isViewClass, templatesOf } from '../views/definition.ts';
import { FACTORY, onFirstUse, type TemplateFactory } from '../views/template-file.ts';
import { whenLoaded } from '../views/waiting.ts';
import { ModuleLoader } from './loader.ts';
import { importerOf, type LoadViewsOptions } from './settings.ts';

/** The templates of some folders and classes. It is a role too, so `Class.with(templates)` takes them. */
export interface Templates extends Role {
  render(name: string, args?: unknown, options?: RenderOptions): string;
  block(name: string, args?: unknown, options?: RenderOptions): () => Printed;
}

type TemplateSource = Folder | Role | Template | (new (props: never) => Template);

function isFolder(source: unknown): source is Folder {
  return typeof source === 'string' || source instanceof URL;
}

function writtenTemplates(source: unknown, index: number): object {
  if (isViewClass(source)) return classTemplates(source);
  if (source instanceof Template) return instanceTemplates(source);
  if (isRole(source) && source.templates) return source.templates;
  return fail(
    'INVALID_OPTION',
    `loadTemplates() takes folders, Template classes, their instances and roles. Item ${index + 1} is ${describe(source)}.`,
  );
}

function nameOf(source: TemplateSource): string {
  if (isFolder(source)) return folderPath(source);
  if (typeof source === 'function') return source.name;
  return source instanceof Template ? source.constructor.name : 'a role';
}

/** Gathers the templates of classes, and of the `.bou` and `.td` files under folders. The first that has a name wins. */
export async function loadTemplates(
  sources: TemplateSource | readonly TemplateSource[],
  options: Pick<LoadViewsOptions, 'compile' | 'importModule'> = {},
): Promise<Templates> {
  requireKeys('loadTemplates()', options, ['compile', 'importModule']);
  const all = [sources].flat();
  const written = all.map((each, index) => !isFolder(each) && writtenTemplates(each, index));
  const listings = listFolders(all.filter(isFolder).map((folder) => folderPath(folder)));
  const loader = new ModuleLoader({ compile: options.compile, importModule: importerOf(options) });
  const layers: object[] = [];
  for (const own of written) {
    const factories: [string, TemplateFactory][] = [];
    for (const [name, file] of findTemplates(own ? [] : listings.splice(0, 1))) {
      const load = (): TemplateFactory => loader.load(file).exports?.[FACTORY] as TemplateFactory;
      // Only showParent() reaches a file that was overridden, and it cannot wait for imports.
      const isOverridden = layers.some((layer) => Object.hasOwn(layer, name));
      const factory = await whenLoaded(load).catch((error) => {
        if (!isOverridden) throw error;
        return onFirstUse(load);
      });
      factories.push([name, factory]);
    }
    layers.push(own || templatesOf(factories));
  }
  const templates = gather(layers);
  const Holder = Template.with({ templates });
  Object.defineProperty(Holder, 'name', { value: all.map(nameOf).join(', ') });
  const block: Templates['block'] = (name, args, renderOptions) =>
    templateBlock(new Holder(typeof args === 'object' && args ? args : {}, renderOptions), name, [
      args,
    ]);
  return { templates, block, render: (...args) => render(block(...args)) };
}
