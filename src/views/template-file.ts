// What a template file's module gives: a template for its view, and a part for whoever imports it.
import { fail, requireRender } from '../core/errors.ts';
import { out } from '../core/state.ts';
import type { TemplateFunction } from '../template/lookup.ts';
import { type Part, runFunction, type show, showFrom } from '../template/show.ts';
import { showParent, showParentOf } from '../template/show-parent.ts';
import { Template } from '../template/template.ts';

/** The entry that built views import. Its number goes up, here and in package.json, when they take another form. */
export const BUILT_VIEWS = 'caribou/internal/built-views/5';

/** The global that says which host, `node` or `vite`, has been taught to load template files. */
export const PART_LOADER = '__caribouPartLoader';

/** The export that holds a file's `TemplateFactory`. */
export const FACTORY = '$template';

export type TemplateFactory = (
  ownShow: typeof show,
  ownShowParent: typeof showParent,
) => TemplateFunction;

/** The templates that were made of each file, for as long as their views live. */
const namesOf = new WeakMap<TemplateFactory, Map<string, WeakSet<object>>>();

export function templateFrom(factory: TemplateFactory, name: string): TemplateFunction {
  const template = factory(
    showFrom(name),
    showParentOf(name, () => template),
  );
  const names = namesOf.get(factory) ?? new Map<string, WeakSet<object>>();
  namesOf.set(factory, names.set(name, (names.get(name) ?? new WeakSet()).add(template)));
  return template;
}

/** Puts off `make` until the template is first shown. */
export function onFirstUse(make: () => TemplateFactory): TemplateFactory {
  let factory: TemplateFactory | undefined;
  return (...own) => {
    let template: TemplateFunction | undefined;
    return function (...args) {
      factory ??= make();
      template ??= factory(...own);
      return template.apply(this, args);
    };
  };
}

/** A relative name has a meaning only if the file is also a template of the instance that renders. */
function showFromPart(factory: TemplateFactory): typeof show {
  const showByName = showFrom('');
  return (name, ...args) => {
    if (!/^\.\.?\//.test(name)) return showByName(name, ...args);
    const owner = out.frame?.owner ?? {};
    for (const [own, templates] of namesOf.get(factory) ?? []) {
      if (templates.has(Reflect.get(owner, own))) return showFrom(own)(name, ...args);
    }
    return fail(
      'UNKNOWN_TEMPLATE',
      `This file was imported from outside the view, so show("${name}") names none of its templates. Import "${name}.bou" and call it.`,
    );
  };
}

/** Makes a part of a template. `factory` is given the `show` and `showParent` that the template is to call. */
export function sharedPart(factory: TemplateFactory, name: string): Part {
  let template: TemplateFunction | undefined;
  return (...args) => {
    requireRender(`The part "${name}"`);
    template ??= factory(showFromPart(factory), showParent);
    const parent = out.frame;
    const owner = parent?.owner ?? new Template();
    return runFunction({ owner, name, parent, template, isPart: true }, template, args);
  };
}
