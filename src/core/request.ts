import { fail } from './errors.ts';
import { ScopeKey } from './scope-key.ts';
import { out, type Surroundings } from './state.ts';

/** What a view knows of the request it answers. */
export interface RequestInfo {
  /** What `self.context()` returns. */
  readonly context?: unknown;
  /** What `self.uriFor()` starts with, such as `https://example.org/shop`. `urlFor()` takes its path. */
  readonly baseUrl?: string | (() => string) | undefined;
  /** For a block that is sent by itself: what stands for its view in the keys of `cached`. */
  readonly route?: string | undefined;
}

const REQUEST = /* @__PURE__ */ Symbol('request');
type Holder = { [REQUEST]?: RequestInfo };

export function setRequest(view: object, request: RequestInfo): void {
  (view as Holder)[REQUEST] = request;
}

/** The request of what an adapter prints outside a view: `around`, and a block that is sent by itself. */
export const ANSWERED: ScopeKey<RequestInfo> = /* @__PURE__ */ new ScopeKey('call');

/** That of the nearest view that is printing, or else the adapter's. */
export function currentRequest(
  place: Pick<Surroundings, 'frame' | 'scope'> = out,
): RequestInfo | undefined {
  for (let frame = place.frame; frame; frame = frame.parent) {
    const request = (frame.owner as Holder)[REQUEST];
    if (request) return request;
  }
  return ANSWERED.get(place.scope);
}

/** The instances that have shared a view's request. */
const guests = /* @__PURE__ */ new WeakSet<object>();

export function noteGuest(instance: object): void {
  if (!(instance as Holder)[REQUEST] && currentRequest()) guests.add(instance);
}

/** A template class used inside a view shares the view's request. */
export function requestOf(instance: object): RequestInfo | undefined {
  const request = (instance as Holder)[REQUEST] ?? currentRequest();
  if (!request && !out.frame && guests.has(instance)) {
    fail(
      'OUTSIDE_RENDER',
      `${instance.constructor.name} knows the view's request only while it prints. Call context() or uriFor() in a template, before any await.`,
    );
  }
  return request;
}

/** A render with no request links as the render around it does. */
export function baseUrlOf(own: RequestInfo | undefined): string {
  let request = own;
  for (let at = out.scope.render.outer; at && !request; at = at.scope.render.outer)
    request = currentRequest(at);
  return (typeof request?.baseUrl === 'function' ? request.baseUrl() : request?.baseUrl) ?? '';
}
