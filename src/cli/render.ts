import { dirname, join, resolve } from 'node:path';
import { fail } from '../core/errors.ts';
import type { RenderOptions } from '../core/types.ts';
import { findTemplates, isTemplateFile, MARKER_NAMES } from '../files/find.ts';
import { isWithin, listFolders, nameFrom, statOf } from '../files/scan.ts';
import { decodeText } from '../files/text.ts';
import { ModuleLoader } from '../loader/loader.ts';
import { renderAsync } from '../stream/render.ts';
import type { TemplateFunction } from '../template/lookup.ts';
import { Template, templateBlock } from '../template/template.ts';
import { scopeOf, type ViewScope } from '../translate/view-scope.ts';
import { defineView } from '../views/definition.ts';
import { FACTORY, onFirstUse, type TemplateFactory, templateFrom } from '../views/template-file.ts';
import { type Catalog, ViewSet } from '../views/views.ts';
import { retrying } from '../views/waiting.ts';
import { readInput, refuseOverwriting, writeOutput } from './io.ts';
import { type LayoutFlag, openViews, parseProps } from './open-views.ts';

interface RenderFlags extends LayoutFlag {
  readonly data?: string;
  readonly views?: string;
  readonly indent?: boolean;
  readonly xml?: boolean;
  readonly output?: string;
}

export async function renderCommand(target: string, flags: RenderFlags): Promise<void> {
  const { data } = flags;
  refuseOverwriting(flags.output, [target, data]);
  const props = data
    ? parseProps(decodeText(await readInput(data), data === '-' ? 'standard input' : data))
    : {};
  const options: RenderOptions = { indent: flags.indent, format: flags.xml ? 'xml' : undefined };
  const isFile = isTemplateFile(target) || statOf(target)?.isFile();
  const page = await (isFile ? renderFile : renderView)(target, props, options, flags);
  // Keeps the shell's prompt off the page's last line, without adding to piped output.
  writeOutput(flags.output, process.stdout.isTTY && !flags.output ? `${page}\n` : page);
}

/** The folder of views that a path stands in: the one named, or the nearest with `layouts`. */
function rootAbove(path: string, { views }: RenderFlags): string | undefined {
  if (views) return resolve(views);
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    if (folder === resolve('views') || statOf(join(folder, 'layouts'))) return folder;
    if (folder === process.cwd()) break;
  }
  return undefined;
}

function nameWithin(root: string, path: string): string {
  return nameFrom(root, path).normalize();
}

function renderView(
  target: string,
  props: object,
  options: RenderOptions,
  flags: RenderFlags,
): Promise<string> {
  const path = resolve(target);
  const isFolder = MARKER_NAMES.some((marker) => statOf(join(path, marker)));
  const root = isFolder ? (rootAbove(path, flags) ?? dirname(path)) : (flags.views ?? 'views');
  const { catalog, settings } = openViews(root, flags);
  return new ViewSet(catalog, settings).render(isFolder ? nameWithin(root, path) : target, props, {
    ...options,
    layout: flags.layout,
  });
}

/** What the view that a file stands in exports. */
function scopeAround(file: string): ViewScope | undefined {
  const folder = dirname(file);
  const marker = MARKER_NAMES.map((name) => join(folder, name)).find(
    (each) => statOf(each)?.isFile() && !isTemplateFile(each),
  );
  if (marker) return scopeOf(marker);
  return folder === dirname(folder) || folder === resolve('views')
    ? undefined
    : scopeAround(folder);
}

/** A file can show the templates around it, each loaded only if it is shown. */
function templatesAround(root: string): Record<string, TemplateFunction> {
  const loader = new ModuleLoader({ isAlone: true, scopeOfPart: scopeAround });
  const templates: Record<string, TemplateFunction> = Object.create(null);
  for (const [name, file] of findTemplates(listFolders([root]))) {
    const whenShown = onFirstUse(
      () => loader.load(file, scopeAround(file)).exports?.[FACTORY] as TemplateFactory,
    );
    templates[name] = templateFrom(whenShown, name);
  }
  return templates;
}

function renderFile(
  target: string,
  props: object,
  options: RenderOptions,
  flags: RenderFlags,
): Promise<string> {
  const path = resolve(target);
  if (!statOf(path)) fail('UNREADABLE', `Cannot read ${target}: there is no such file.`);
  if (!isTemplateFile(path)) {
    fail(
      'INVALID_VIEW',
      `${target} is not a template file. Give a .bou or .td file, or a view's folder.`,
    );
  }
  const named = flags.views && resolve(flags.views);
  const root = named && isWithin(path, named) ? named : dirname(path);
  const name = nameWithin(root, path).replace(/\.\w+$/, '');
  const templates = templatesAround(root);
  const template =
    templates[name] ?? fail('UNREADABLE', `${target} is hidden, or links outside its folder.`);
  if (!flags.layout) {
    const Holder = Template.with({ templates });
    return retrying(() => renderAsync(templateBlock(new Holder(props), name, [props], options)));
  }
  // The file stands as the `inner` of a view whose page the layout gives.
  delete templates.page;
  templates.inner = function () {
    return template.call(this, props);
  };
  const view = defineView(name, { exported: { templates } });
  const layouts = openViews(rootAbove(path, flags) ?? 'views').catalog;
  const catalog: Catalog = {
    find: (wanted) => (wanted === 'file' ? view : layouts.find(wanted)),
    names: () => layouts.names(),
    explainMissing: (...args) => layouts.explainMissing(...args),
  };
  return retrying(() => new ViewSet(catalog, flags).render('file', props, options));
}
