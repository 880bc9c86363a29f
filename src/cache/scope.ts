// What Caribou itself hands a block. That is a part of its key, or else the block is not kept.
import { ANSWERED, baseUrlOf, currentRequest, type RequestInfo } from '../core/request.ts';
import { bindingOf } from '../core/scope-key.ts';
import { type Frame, INDENT, out, type Render, type Scope } from '../core/state.ts';
import { RECORDER } from '../stream/recorder.ts';
import type { Recording } from './recording.ts';

/** Ids mean nothing to another process that shares the store. A reload changes it too. */
let epoch: string | undefined;
let reloadMark = '';

function currentEpoch(): string {
  epoch ??= Math.random().toString(36).slice(2);
  return epoch;
}

/** For a reload: what the earlier code printed is not found again, in any store. */
export function outdateCache(): void {
  epoch = undefined;
  reloadMark = currentEpoch();
}

const ids = /* @__PURE__ */ new WeakMap<object, number>();
let count = 0;

function idOf(code: object): number {
  return ids.get(code) ?? (ids.set(code, count++).get(code) as number);
}

/** Each view has a class of its own, in each set of views and each layout. */
function callerOf(frame: Frame): string {
  const { owner, name, template } = frame;
  let view = frame;
  while (view.parent) view = view.parent;
  const classes = `${idOf(view.owner.constructor)} ${idOf(owner.constructor)}`;
  return `${currentEpoch()} ${classes} ${JSON.stringify(template ? idOf(template) : name)}`;
}

/** A block that an adapter sends has no view, so the adapter and the request's path stand for one. */
export function routeOf(adapter: object, method: string, path: string): string {
  return `${currentEpoch()} ${idOf(adapter)} ${JSON.stringify([method, path])}`;
}

/** What every key starts with. The same content is escaped differently in XML, in SVG and in a style. */
export function keyPrefix(): string {
  const { mode, frame, scope } = out;
  const caller = frame ? callerOf(frame) : reloadMark;
  const base = JSON.stringify(baseUrlOf(currentRequest()));
  const route = ANSWERED.get()?.route ?? '';
  return `${mode & ~INDENT} ${+scope.render.isPartial} ${caller} ${route}${base} `;
}

/** What the values of these contexts add to a key. Undefined if one is an object, which no text can stand for. */
export function keyEnding(contexts: readonly number[], scope: Scope): string | undefined {
  let ending = ` ${currentEpoch()}`;
  for (const id of contexts) {
    const binding = bindingOf(id, scope);
    const value = binding?.value;
    if (Object(value) === value || typeof value === 'symbol') return undefined;
    ending += ` ${id}${binding ? `=${typeof value}${JSON.stringify(`${value}`)}` : ''}`;
  }
  return ending;
}

/** Counts the reads of a request that no recorder of `render` hears: after an `await`, or in another render. */
const unheard = /* @__PURE__ */ new WeakMap<RequestInfo, { render: Render; reads: number }>();

export function noteRequestRead(request: RequestInfo): void {
  RECORDER.get()?.refuse();
  const tally = unheard.get(request);
  if (tally && tally.render !== out.scope.render) tally.reads++;
}

/** A key holds the host of no request but the one in which `cached` is called. */
export function noteRequestUse(request: RequestInfo | undefined): void {
  const recording = request && (RECORDER.get() as Recording | undefined);
  if (recording && recording.request !== request) recording.refuse();
}

/** Gives a function that says whether a request has had such a read since. */
export function watchUnheardReads(request: RequestInfo | undefined): () => boolean {
  if (!request) return () => false;
  const tally = unheard.get(request) ?? { render: out.scope.render, reads: 0 };
  unheard.set(request, tally);
  const { reads } = tally;
  return () => tally.reads > reads;
}
