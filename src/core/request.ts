import { fail } from './errors.ts';
import { out } from './state.ts';

/** What a view knows of the request it answers. */
export interface RequestInfo {
  /** What `self.context()` returns. */
  readonly context?: unknown;
  /** What `self.uriFor()` starts with, such as `https://example.org/shop`. */
  readonly baseUrl?: string | (() => string) | undefined;
}

const REQUEST = /* @__PURE__ */ Symbol('request');
type Holder = { [REQUEST]?: RequestInfo };

export function setRequest(view: object, request: RequestInfo): void {
  (view as Holder)[REQUEST] = request;
}

/** The instances that have shared a view's request. */
const guests = /* @__PURE__ */ new WeakSet<object>();

export function noteGuest(instance: object): void {
  if (!(instance as Holder)[REQUEST] && requestOf(instance)) guests.add(instance);
}

/** A template class used inside a view shares the view's request. */
export function requestOf(instance: object): RequestInfo | undefined {
  let request = (instance as Holder)[REQUEST];
  if (!request && !out.frame && guests.has(instance)) {
    fail(
      'OUTSIDE_RENDER',
      `${instance.constructor.name} knows the view's request only while it prints. Call context() or uriFor() in a template, before any await.`,
    );
  }
  for (let frame = out.frame; frame && !request; frame = frame.parent) {
    request = (frame.owner as Holder)[REQUEST];
  }
  return request;
}

export function baseUrlOf(instance: object): string {
  const request = requestOf(instance);
  return (typeof request?.baseUrl === 'function' ? request.baseUrl() : request?.baseUrl) ?? '';
}
