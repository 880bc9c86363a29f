// Layouts in layouts: the page of each is what `show('inner')` prints in the next one out.
import { fail } from '../core/errors.ts';
import { out } from '../core/state.ts';
import { findTemplate, requireTemplate, type TemplateFunction } from '../template/lookup.ts';
import { standBefore, templatesNamed } from '../template/overrides.ts';
import type { Role } from '../template/role.ts';
import { runFunction, type TemplateFrame } from '../template/show.ts';
import type { Template } from '../template/template.ts';
import type { Definition } from './definition.ts';

/** The names from `first` outwards. */
export function layoutChain(
  first: string | false | undefined,
  layoutOf: (name: string) => string | false | undefined,
): string[] {
  const chain = new Set<string>();
  for (let name = first; typeof name === 'string'; name = layoutOf(name)) {
    if (chain.has(name)) {
      const names = [...chain, name];
      const circle = names.slice(names.indexOf(name)).map((each) => `"${each}"`);
      fail(
        'INVALID_VIEW',
        `These layouts form a circle: ${circle.join(' in ')}. Remove the layout option from the one that is to be outermost.`,
      );
    }
    chain.add(name);
  }
  return [...chain];
}

interface Page {
  readonly name: string;
  readonly template: TemplateFunction;
}

function pageOf({ name, roles }: Definition): Page[] {
  const template = roles.map(({ templates }) => findTemplate(templates, 'page')).find(Boolean);
  return template ? [{ name: `${name}/page`, template }] : [];
}

function withoutPage({ templates }: Role): Role {
  const { page: _, ...others } = Object.getOwnPropertyDescriptors(
    templates,
  ) as PropertyDescriptorMap;
  return { templates: Object.create(null, others) };
}

/** Which of `pages` is being shown. Frames are kept by waits, so this holds in a deferred block too. */
function pageInProgress(owner: object, pages: readonly Page[]): number | undefined {
  for (let frame = out.frame as TemplateFrame | undefined; frame; frame = frame.parent) {
    const { name, template } = frame;
    if (frame.owner !== owner || !template) continue;
    const index = pages.findIndex((page) => page.name === name);
    if (index >= 0) return index;
    // The view's own page has called showParent().
    if (template === pages.at(-1)?.template) return pages.length - 1;
  }
  return undefined;
}

/** The class of a view in its layouts, which are given from the inside out. */
export function classInLayouts(view: Definition, layouts: readonly Definition[]): typeof Template {
  const base = view.base as typeof Template;
  const pages = layouts.flatMap(pageOf);
  const outermost = pages.at(-1)?.template;
  const roles = layouts.flatMap(({ roles }) => roles);
  if (pages.length < 2) return base.with(...view.roles, ...roles);

  const Flat: typeof Template = base.with(...view.roles, ...roles.map(withoutPage), {
    templates: { page: outermost },
  });
  Object.defineProperty(Flat, 'name', { value: `view "${view.name}"` });
  function inner(this: object, ...args: unknown[]): unknown {
    const isWrapped = findTemplate(this, 'page') === outermost;
    const page = pages[(pageInProgress(this, pages) ?? (isWrapped ? pages.length - 1 : 0)) - 1];
    if (page) return runFunction({ ...page, owner: this, parent: out.frame }, page.template, args);
    const [own] = templatesNamed(this, 'inner');
    return (own ?? requireTemplate(Flat.prototype, 'inner')).apply(this, args);
  }
  return class extends Flat {
    constructor(props?: object) {
      super(props);
      standBefore(this, 'inner', inner);
    }
  } as typeof Template;
}
