// The types that each file of a set of views is checked against.
import { posix } from 'node:path';
import { findTemplates, findViews, type ViewFiles } from '../files/find.ts';
import { isScript } from '../files/module-syntax.ts';
import type { Listing } from '../files/scan.ts';
import type { ViewScope } from '../translate/view-scope.ts';
import { LAYOUTS } from '../views/definition.ts';
import { type Outline, outlineOf } from './outline.ts';
import { hasOwnPage } from './own-page.ts';
import { ANY_ARGUMENTS } from './signature.ts';

const quote = JSON.stringify;
const UNTYPED = '$.Untyped';

/** Where the translated modules stand, which is all that differs between `check` and an editor. */
export interface Placement {
  /** How one translated module imports the one for `file`; undefined if there is none. */
  specifierOf(file: string): string | undefined;
  /** What to write in place of a specifier in a file's own import. */
  importOf(specifier: string, importer: string): string;
}

/** `props` and `templates` are type expressions. */
export interface Surroundings {
  readonly props: string;
  readonly templates: string;
  readonly isXml: boolean;
}

function isLayout(name: string): boolean {
  return name.startsWith(LAYOUTS);
}

function withNames(own: string, names: string): string {
  return `$.WithNames<${own}, ${names}>`;
}

export class Project {
  readonly views: ReadonlyMap<string, ViewFiles>;
  readonly placement: Placement;
  readonly #layouts: readonly string[];
  /** Template files in no view, by name. */
  readonly #loose = new Map<string, string>();
  readonly #places = new Map<string, { readonly view?: string; readonly name: string }>();
  readonly #outlines = new Map<string, Outline>();
  readonly #isLayoutNamed: boolean;
  #namesInViews: string | undefined;
  #namesInLayouts: string | undefined;

  /** `layout` is what a flag or a setting gives the views that name none. */
  constructor(listings: readonly Listing[], placement: Placement, layout?: string | false) {
    this.#isLayoutNamed = !!layout;
    this.views = findViews(listings);
    this.placement = placement;
    this.#layouts = [...this.views.keys()].filter(isLayout);
    for (const [view, { marker, templates }] of this.views) {
      if (!isScript(marker)) this.#places.set(marker, { view, name: '' });
      for (const [name, file] of templates) this.#places.set(file, { view, name });
    }
    for (const [name, file] of findTemplates(listings)) {
      if (this.#places.has(file)) continue;
      this.#loose.set(name, file);
      this.#places.set(file, { name });
    }
  }

  /** Every file to translate. A view's `bou` file comes before its templates. */
  get bodyFiles(): string[] {
    return [...this.#places.keys()];
  }

  has(file: string): boolean {
    return this.#places.has(file);
  }

  /** Whether it is a template in no view. */
  isShared(file: string): boolean {
    return !this.#places.get(file)?.view;
  }

  /** The file that makes a view of the folder that `file` is in. */
  markerOf(file: string): string | undefined {
    const view = this.#places.get(file)?.view;
    return view && this.#filesOf(view).marker;
  }

  outline(view: string): Outline {
    const outline = this.#outlines.get(view) ?? outlineOf(this.#filesOf(view).marker);
    this.#outlines.set(view, outline);
    return outline;
  }

  /** What a template gets from its view without importing it. */
  scopeFor(template: string): ViewScope | undefined {
    const { view, name } = this.#places.get(template) ?? {};
    if (!view || !name) return undefined;
    const { marker } = this.#filesOf(view);
    const names = new Map(this.outline(view).exports);
    const file = isScript(marker) ? marker : this.placement.specifierOf(marker);
    return file && names.size ? { file, isModule: isScript(marker), names } : undefined;
  }

  /** A view may get any layout, a layout any view, and any view may import a shared part. */
  surroundingsOf(file: string): Surroundings {
    const place = this.#places.get(file);
    if (!place) return { props: UNTYPED, templates: UNTYPED, isXml: false };
    const { view, name } = place;
    if (!view) {
      const templates = withNames(this.#fileTemplates(this.#loose, name), this.#allNames());
      return { props: UNTYPED, templates, isXml: false };
    }
    const { chain, isKnown } = this.#layoutsAround(view);
    const isAlone = this.#standsAlone(view);
    const own = this.#propsOf(view);
    const inherited = (isKnown || isAlone || isLayout(view) ? chain : this.#layouts)
      .map((each) => this.#propsOf(each))
      .filter((props) => props !== UNTYPED);
    this.#namesInLayouts ??= this.#namesIn(this.#layouts);
    return {
      props: [own, ...inherited.map((props) => `Omit<${props}, keyof ${own}>`)].join(' & '),
      templates: withNames(
        `${this.#membersOf(view)} & ${this.#fileTemplates(this.#filesOf(view).templates, name)}`,
        isLayout(view) ? `'inner' | ${this.#allNames()}` : isAlone ? 'never' : this.#namesInLayouts,
      ),
      isXml: [view, ...chain].map((each) => this.outline(each).format).find(Boolean) === 'xml',
    };
  }

  #filesOf(view: string): ViewFiles {
    return this.views.get(view) as ViewFiles;
  }

  /** A view with its own page has a layout only if something names one. */
  #standsAlone(view: string): boolean {
    if (this.#isLayoutNamed || isLayout(view) || this.outline(view).layout) return false;
    const { marker, templates } = this.#filesOf(view);
    return hasOwnPage(marker, templates);
  }

  /** The layouts that a view names, from the inside out, and whether it can have no others. */
  #layoutsAround(view: string): { chain: string[]; isKnown: boolean } {
    const chain: string[] = [];
    let { layout } = this.outline(view);
    while (typeof layout === 'string') {
      const next = LAYOUTS + layout;
      if (!this.views.has(next) || next === view || chain.includes(next)) break;
      chain.push(next);
      layout = this.outline(next).layout ?? false;
    }
    return { chain, isKnown: layout === false };
  }

  #exported(file: string, name: string, otherwise = UNTYPED): string {
    const specifier = this.placement.specifierOf(file);
    return specifier ? `import(${quote(specifier)}).${name}` : otherwise;
  }

  #defaultOf(view: string): string {
    return `(typeof import(${quote(this.#filesOf(view).marker)}))['default']`;
  }

  #propsOf(view: string): string {
    const { marker } = this.#filesOf(view);
    if (!isScript(marker)) return this.#exported(marker, '$Props');
    return isLayout(view) ? UNTYPED : `InstanceType<${this.#defaultOf(view)}>['props']`;
  }

  /** The templates that a view's own file defines. */
  #membersOf(view: string): string {
    const { marker } = this.#filesOf(view);
    if (!isScript(marker)) return this.#exported(marker, '$Templates');
    const exported = this.#defaultOf(view);
    return isLayout(view) ? `${exported}['templates']` : `$.Methods<InstanceType<${exported}>>`;
  }

  #fileTemplates(files: ReadonlyMap<string, string>, caller: string): string {
    const members = [...files].flatMap(([name, file]) => {
      const type = this.#exported(file, '$Signature', ANY_ARGUMENTS);
      const path = posix.relative(`/${posix.dirname(caller)}`, `/${name}`);
      const names = path ? [name, path.startsWith('../') ? path : `./${path}`] : [name];
      return names.map((key) => `${quote(key)}: ${type};`);
    });
    return `{ ${members.join(' ')} }`;
  }

  #allNames(): string {
    this.#namesInViews ??= this.#namesIn([...this.views.keys()]);
    return this.#namesInViews;
  }

  /** Spelt out where the source tells, so that a layout does not import every view. */
  #namesIn(views: readonly string[]): string {
    const names = views.flatMap((view) => {
      const { marker, templates } = this.#filesOf(view);
      const written = [...templates.keys(), ...this.outline(view).templates];
      const members = isScript(marker) ? [`keyof ${this.#membersOf(view)}`] : [];
      return [...written.map((name) => quote(name)), ...members];
    });
    return [...new Set(['never', ...names])].join(' | ');
  }
}
