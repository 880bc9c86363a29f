import { out } from '../core/state.ts';
import { scalarText } from '../core/values.ts';

/** What a view knows of the request it answers. */
export interface RequestInfo {
  /** What `self.context()` returns. */
  readonly context?: unknown;
  /** What `self.uriFor()` starts with, such as `https://example.org/shop`. */
  readonly baseUrl?: string | (() => string) | undefined;
}

type QueryValue = string | number | boolean | Date | null | undefined;
export type Query = URLSearchParams | Readonly<Record<string, QueryValue | readonly QueryValue[]>>;

const REQUEST = /* @__PURE__ */ Symbol('request');
type Holder = { [REQUEST]?: RequestInfo };

export function setRequest(view: object, request: RequestInfo): void {
  (view as Holder)[REQUEST] = request;
}

/** A template class used inside a view shares the view's request. */
export function requestOf(instance: object): RequestInfo | undefined {
  let request = (instance as Holder)[REQUEST];
  for (let frame = out.frame; frame && !request; frame = frame.parent) {
    request = (frame.owner as Holder)[REQUEST];
  }
  return request;
}

function queryString(query: Query): string {
  if (query instanceof URLSearchParams) return String(query);
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter((value) => value != null)
      .map((value): [string, string] => [name, scalarText(value) ?? String(value)]),
  );
  return String(new URLSearchParams(pairs));
}

export function buildUri(request: RequestInfo | undefined, path: string, query?: Query): string {
  const base = typeof request?.baseUrl === 'function' ? request.baseUrl() : request?.baseUrl;
  // Parsed on its own, no path can name another host or climb out of the mount path.
  const url = new URL(`http://host/${path}`);
  const added = query && queryString(query);
  if (added) url.search += `${url.search ? '&' : ''}${added}`;
  const root = (base ?? '').replace(/\/$/, '');
  return root + url.pathname.replace(/^\/+/, '/') + url.search + url.hash;
}
