// Renders views by name, wherever they came from. No file system, so built views use it too.

import { BLOCK_OPTIONS, requireKeys } from '../core/elements/options.ts';
import { describe, fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { suggestNames } from '../core/near-names.ts';
import type { RequestInfo } from '../core/request.ts';
import { defer } from '../stream/defer.ts';
import { canWaitHere } from '../stream/page.ts';
import { renderAsync, renderStream } from '../stream/render.ts';
import type { AsyncRenderOptions } from '../stream/session.ts';
import { isPrivate } from '../template/lookup.ts';
import { OPTION_NAMES } from '../template/options.ts';
import { Composition } from './composition.ts';
import type {
  AnySet,
  AskedLayout,
  PropsArgument,
  SetAt,
  ViewArguments,
  ViewName,
} from './declared.ts';
import { defaultLayout, definesPage, type LayoutSettings } from './default-layout.ts';
import { type Definition, LAYOUTS } from './definition.ts';
import { layoutChain } from './nesting.ts';
import { StillLoading } from './waiting.ts';

export interface ViewOptions extends AsyncRenderOptions, RequestInfo {
  /** A layout's name, or `false` for none. Default: the view's own, else the one the views were loaded with, else `main` for a view with no `page`. */
  readonly layout?: string | false | undefined;
}

/** Names and props are checked against `Set`, where the project includes declarations of its views. */
export interface Views<Set = AnySet> {
  /** The view's `page` as a stream. */
  render<Name extends string, const Layout extends AskedLayout = undefined>(
    name: ViewName<Set, Name>,
    props: PropsArgument<Set, Name, Layout>,
    options: ViewOptions & { readonly stream: true; readonly layout?: Layout | undefined },
  ): Promise<ReadableStream<Uint8Array>>;
  /** Resolves to the view's `page`, once all its data has come. */
  render<Name extends string, const Layout extends AskedLayout = undefined>(
    name: ViewName<Set, Name>,
    ...rest: ViewArguments<Set, Name, Layout, ViewOptions>
  ): Promise<string>;
  /** The view's `page` as a block, for bytes and streams. It carries `options` with it. */
  block<Name extends string, const Layout extends AskedLayout = undefined>(
    name: ViewName<Set, Name>,
    ...rest: ViewArguments<Set, Name, Layout, ViewOptions>
  ): () => Printed;
  /** The names that can be rendered. */
  names(): string[];
}

/** The views in one folder of the project. `never`, or a folder that is not declared, checks nothing. */
export interface ViewsAt<Root extends string> extends Views<SetAt<Root>> {}

/** With `hasFailed`, a method looks at whatever else might mend an error. */
export interface Watch {
  /** A time to date a page with. */
  now(hasFailed?: boolean): number;
  isOutdated(since: number, hasFailed?: boolean): boolean;
  /** Whether a module was saved so lately that the server may be about to restart. */
  mayRestart(): boolean;
}

/** Where views come from. Layouts are named `layouts/…`. */
export interface Catalog {
  /** Whether a name, once found, gives the same definition for good. */
  readonly isFixed?: boolean;
  /** Called before each look-up, to notice changes. */
  refresh?(): void;
  find(name: string): Definition | undefined;
  names(): Iterable<string>;
  /** Whether `names()` holds it. Loads nothing. */
  has?(name: string): boolean;
  /** Say where a view, or one of its templates, was looked for. */
  explainMissing?(name: string, template?: string): string;
  /** Runs a look-up that may need to wait for an import. */
  waitFor?<T>(lookUp: () => T): Promise<T>;
  /** If views reload: a watch on their files, and on those in `folders`. */
  watch?(folders?: readonly (string | URL)[]): Watch | undefined;
}

/** For adapters: `block`, after waiting for whatever a reload needs. */
export const PREPARE: unique symbol = Symbol('prepare');

/** For adapters: whether `names()` holds a name. */
export const HAS_VIEW: unique symbol = Symbol('has view');

/** For adapters: the catalog's `watch`. */
export const WATCH: unique symbol = Symbol('watch');

const VIEW_OPTIONS = [...OPTION_NAMES, 'stream', 'context', 'baseUrl'];

function isPublicView(name: string): boolean {
  return !name.startsWith(LAYOUTS) && !isPrivate(name);
}

export class ViewSet implements Views<never> {
  readonly #catalog: Catalog;
  readonly #settings: LayoutSettings;
  /** By the name of the view, then of the layout asked for. Only names that were found are keys. */
  readonly #compositions = new Map<string, Map<string | false | undefined, Composition>>();

  constructor(catalog: Catalog, settings: LayoutSettings = {}) {
    this.#catalog = catalog;
    this.#settings = settings;
  }

  render(
    name: string,
    props: object | undefined,
    options: ViewOptions & { stream: true },
  ): Promise<ReadableStream<Uint8Array>>;
  render(name: string, props?: object, options?: ViewOptions): Promise<string>;
  async render(
    name: string,
    props?: object,
    options?: ViewOptions & { stream?: boolean },
  ): Promise<unknown> {
    const block = await this[PREPARE](name, props, options);
    return options?.stream ? renderStream(block) : await renderAsync(block);
  }

  [PREPARE](
    name: string,
    props?: object,
    options?: ViewOptions,
  ): Promise<() => Printed> | (() => Printed) {
    const catalog = this.#catalog;
    if (catalog.isFixed || !catalog.waitFor) return this.#block(name, props, options);
    return catalog.waitFor(() => this.#block(name, props, options));
  }

  block(name: string, props?: object, options?: ViewOptions): () => Printed {
    try {
      return this.#block(name, props, options);
    } catch (error) {
      if (!(error instanceof StillLoading)) throw error;
      // An edit brought in a module that only `import()` can load.
      const later = (): Printed => {
        if (!canWaitHere()) throw error;
        return defer(Promise.resolve(this[PREPARE](name, props, options)), (block) => block());
      };
      return Object.assign(later, { [BLOCK_OPTIONS]: options });
    }
  }

  #block(name: string, props: object = {}, options?: ViewOptions): () => Printed {
    if (typeof props !== 'object' || Array.isArray(props)) {
      fail('INVALID_PROPS', `The props of "${name}" must be an object, not ${describe(props)}.`);
    }
    requireKeys('A render of a view', options, VIEW_OPTIONS);
    const asked = options?.layout ?? undefined;
    const composition = this.#composition(
      String(name),
      asked === undefined || asked === false ? asked : String(asked),
    );
    return composition.block(props, options ?? {}) ?? this.#failNoPage(composition);
  }

  names(): string[] {
    this.#catalog.refresh?.();
    return [...new Set(this.#catalog.names())].filter(isPublicView).sort();
  }

  [HAS_VIEW](name: string): boolean {
    this.#catalog.refresh?.();
    return isPublicView(name) && (this.#catalog.has?.(name) ?? this.names().includes(name));
  }

  [WATCH](folders?: readonly (string | URL)[]): Watch | undefined {
    return this.#catalog.watch?.(folders);
  }

  /** The names of the layouts that a view gets, from the inside out. */
  layoutsOf(name: string, layout?: string | false): string[] {
    return this.#composition(name, layout).layouts.map((each) => each.name.slice(LAYOUTS.length));
  }

  /** Fails if a layout that anything names is missing, or stands in itself. */
  requireLayouts(): void {
    this.#layouts(this.#settings.layout);
    for (const name of this.#catalog.names()) {
      const definition = this.#catalog.find(name);
      this.#layouts(definition?.options.layout, name);
    }
  }

  #layouts(first: string | false | undefined, namedBy?: string): Definition[] {
    const layouts: Definition[] = [];
    layoutChain(first, (name) => {
      const layout = this.#findLayout(name, layouts.at(-1)?.name ?? namedBy);
      layouts.push(layout);
      return layout.options.layout;
    });
    return layouts;
  }

  #findLayout(name: string, namedBy: string | undefined): Definition {
    const layout = this.#catalog.find(LAYOUTS + name);
    if (layout) return layout;
    const known = [...this.#catalog.names()]
      .filter((each) => each.startsWith(LAYOUTS))
      .map((each) => each.slice(LAYOUTS.length));
    return this.#failMissing(
      'UNKNOWN_LAYOUT',
      `layout "${name}"${namedBy ? `, which the options of "${namedBy}" name` : ''}`,
      LAYOUTS + name,
      suggestNames(String(name), known),
    );
  }

  #view(name: string): Definition {
    if (!isPublicView(name)) {
      fail('UNKNOWN_VIEW', `"${name}" cannot be rendered: it names a layout, or starts with "_".`);
    }
    const view = this.#catalog.find(name);
    if (view) return view;
    return this.#failMissing(
      'UNKNOWN_VIEW',
      `view "${name}"`,
      name,
      suggestNames(name, this.names()),
    );
  }

  #failMissing(
    code: 'UNKNOWN_VIEW' | 'UNKNOWN_LAYOUT',
    what: string,
    name: string,
    near: string,
  ): never {
    const sentences = [`There is no ${what}.`, this.#catalog.explainMissing?.(name), near];
    return fail(code, sentences.filter(Boolean).join(' '));
  }

  #failNoPage({ view, layouts }: Composition): never {
    const names = layouts.map(({ name }) => name).join(' or ');
    const sentences = [
      `The view "${view.name}" has no template "page"${names ? `, nor has ${names}` : ', and no layout gives it one'}.`,
      ...[view, ...layouts].map((each) => this.#catalog.explainMissing?.(each.name, 'page')),
    ];
    return fail('UNKNOWN_TEMPLATE', sentences.filter(Boolean).join(' '));
  }

  #composition(name: string, layoutName: string | false | undefined): Composition {
    const byLayout = this.#compositions.get(name);
    const known = byLayout?.get(layoutName);
    if (known && this.#catalog.isFixed) return known;
    this.#catalog.refresh?.();
    const view = this.#view(name);
    const own = layoutName === undefined ? view.options.layout : undefined;
    const first =
      layoutName ??
      own ??
      defaultLayout(this.#settings, this.#catalog, { hasPage: definesPage(view) });
    const layouts = this.#layouts(first, own ? name : undefined);
    const isAsKnown = (each: Definition, index: number): boolean => each === known?.layouts[index];
    if (known?.view === view && known.layouts.length === layouts.length && layouts.every(isAsKnown))
      return known;
    const composition = new Composition(view, layouts);
    this.#compositions.set(name, (byLayout ?? new Map()).set(layoutName, composition));
    return composition;
  }
}
