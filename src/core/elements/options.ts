import { describe, fail } from '../errors.ts';
import { nearNames } from '../near-names.ts';
import {
  ANY,
  DEFAULT_RENDER,
  INDENT,
  NONCE,
  out,
  type Search,
  type Surroundings,
  scopeOf,
  XML,
} from '../state.ts';
import type { RenderOptions } from '../types.ts';
import { isPlainObject } from '../values.ts';

/** The state in which a pass over some content begins. */
export type Start = Omit<Surroundings, 'floor'>;

/** The options of every render. */
export const RENDER_OPTIONS: readonly string[] = [
  'format',
  'indent',
  'nonce',
  'fragment',
  'maxDepth',
  'maxBytes',
];

/** A block made by a template instance carries that instance's options under this key. */
export const BLOCK_OPTIONS: unique symbol = /* @__PURE__ */ Symbol('options');

export function withBlockOptions<T extends RenderOptions>(content: unknown, options?: T): T {
  const own = typeof content === 'function' && (content as { [BLOCK_OPTIONS]?: T })[BLOCK_OPTIONS];
  return own ? mergeOptions(own, options) : (options ?? ({} as T));
}

/** An option that is undefined leaves its default alone. */
export function mergeOptions<T extends object>(defaults: T, options: T | undefined): T {
  if (!options) return defaults;
  const merged = { ...defaults };
  for (const key of Object.keys(options) as (keyof T)[]) merged[key] = options[key] ?? merged[key];
  return merged;
}

export function failOption(name: string, expected: string, value: unknown): never {
  const shown = /string|number/.test(typeof value) ? JSON.stringify(value) : describe(value);
  return fail('INVALID_OPTION', `The option ${name} must be ${expected}, not ${shown}.`);
}

/** Refuses options that would otherwise be ignored without a word. It allocates nothing if all are known. */
export function requireKeys(caller: string, options: unknown, known: readonly string[]): void {
  if (options === undefined) return;
  if (!isPlainObject(options)) failKeys(caller, known, `${describe(options)}.`);
  for (const key in options) {
    if (known.includes(key) || !Object.hasOwn(options, key)) continue;
    const [near] = nearNames(key, known);
    failKeys(caller, known, near ? `${key}. Did you mean ${near}?` : `${key}.`);
  }
}

function failKeys(caller: string, known: readonly string[], wrong: string): never {
  return fail('INVALID_OPTION', `${caller} takes { ${known.join(', ')} }, not ${wrong}`);
}

/** A count or `Infinity`, as a small integer where one will do. */
export function limitOption(name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number' || !(value >= 0)) failOption(name, 'a number from 0 up', value);
  return Math.floor(value);
}

function searchFor(fragment: unknown): Search {
  const names = (Array.isArray(fragment) ? fragment : [fragment]).map((name) => `${name}`);
  if (!names.length) fail('INVALID_OPTION', 'The option fragment must name at least one fragment.');
  return { names, seen: new Set(), hasFound: false };
}

export function startOf(options: RenderOptions): Start {
  const { format = 'html', indent, nonce, fragment } = options;
  if (format !== 'html' && format !== 'xml') failOption('format', "'html' or 'xml'", format);
  if (nonce !== undefined && typeof nonce !== 'string') failOption('nonce', 'a string', nonce);
  const search = fragment == null ? undefined : searchFor(fragment);
  const scope = scopeOf({
    nonce,
    isXml: format === 'xml',
    indentWidth: typeof indent === 'number' ? Math.min(limitOption('indent', indent, 2), 16) : 2,
    maxDepth: limitOption('maxDepth', options.maxDepth, DEFAULT_RENDER.maxDepth),
    maxBytes: limitOption('maxBytes', options.maxBytes, DEFAULT_RENDER.maxBytes),
    search,
    // A view passes its options on whole.
    isPartial: !!search || (options as { layout?: unknown }).layout === false,
    outer: out.scope.render === DEFAULT_RENDER ? undefined : { frame: out.frame, scope: out.scope },
    finisher: undefined,
  });
  // A larger number would make every later render keep its depth as a boxed double.
  const room = Math.min(scope.render.maxDepth, 1e6) | 0;
  return {
    mode:
      ANY |
      (format === 'xml' ? XML : 0) |
      (indent ? INDENT : 0) |
      (nonce === undefined ? 0 : NONCE),
    room,
    // Lists and templates between elements must not use up a small limit meant for elements.
    nestingRoom: Math.max(room, DEFAULT_RENDER.maxDepth),
    level: 0,
    frame: undefined,
    scope,
  };
}
