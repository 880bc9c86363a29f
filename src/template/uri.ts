import { builtFrom } from '../core/attributes/url-guard.ts';
import { describe, fail } from '../core/errors.ts';
import { cacheByName } from '../core/names.ts';
import { scalarText } from '../core/values.ts';

type QueryValue = string | number | boolean | Date | null | undefined;
export type Query = URLSearchParams | Readonly<Record<string, QueryValue | readonly QueryValue[]>>;

const SLASH = 47;
/** What a URL parser might change: an unusual character, or a segment that starts with a dot. */
const NEEDS_PARSER = /[^\w!$%&'()*+,\-./:;=@~]|(?:^|\/)(?:\.|%2[eE])/;
const NEEDS_ENCODING = /[^\w*.-]/;

/** A page's links mostly repeat the same names, and the same words of a search. */
const encoded = /* @__PURE__ */ cacheByName((text) =>
  String(new URLSearchParams([['', text]])).slice(1),
);

function failPart(part: string, wanted: string, value: unknown): never {
  return fail('INVALID_OPTION', `A URL's ${part} must be ${wanted}, not ${describe(value)}.`);
}

function encodeValue(name: string, value: unknown): string {
  if (Number.isSafeInteger(value) || typeof value === 'boolean') return `${value}`;
  const text = scalarText(value) ?? failPart(`parameter ${name}`, 'text or a number', value);
  return NEEDS_ENCODING.test(text) ? encoded(text) : text;
}

function withPair(pairs: string, name: string, value: unknown): string {
  if (value == null) return pairs;
  return `${pairs && `${pairs}&`}${encoded(name)}=${encodeValue(name, value)}`;
}

function queryString(query: Query): string {
  if (query instanceof URLSearchParams) return String(query);
  // Neither text nor a Map has its pairs for keys.
  if (typeof query !== 'object' || Symbol.iterator in query)
    failPart('query', 'an object or URLSearchParams', query);
  let pairs = '';
  for (const name of Object.keys(query)) {
    const given = query[name];
    if (Array.isArray(given)) for (const value of given) pairs = withPair(pairs, name, value);
    else pairs = withPair(pairs, name, given);
  }
  return pairs;
}

function parsed(path: string, added: string): string {
  // Parsed on its own, no path can name another host or climb out of the mount path.
  const url = new URL(`http://host/${path}`);
  if (added) url.search += `${url.search ? '&' : ''}${added}`;
  return url.pathname.replace(/^\/+/, '/') + url.search + url.hash;
}

function withOneSlash(path: string): string {
  if (path.charCodeAt(0) !== SLASH) return `/${path}`;
  return path.charCodeAt(1) === SLASH ? path.replace(/^\/+/, '/') : path;
}

export function buildUri(base: string, given: string, query?: Query): string {
  const path = scalarText(given) ?? failPart('path', 'text', given);
  const added = query ? queryString(query) : '';
  const root = base.endsWith('/') ? base.slice(0, -1) : base;
  if (NEEDS_PARSER.test(path)) return root + parsed(path, added);
  return builtFrom(base || '/', root + withOneSlash(path) + (added && `?${added}`));
}
