// What Caribou itself hands a block. That is a part of its key, or else the block is not kept.
import { baseUrlOf, type RequestInfo, requestOf } from '../core/request.ts';
import { bindingOf } from '../core/scope-key.ts';
import { DEFAULT_RENDER, type Frame, INDENT, out, type Scope } from '../core/state.ts';
import { RECORDER } from '../stream/recorder.ts';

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
  return `${currentEpoch()} ${classes} ${JSON.stringify([template ? idOf(template) : name, baseUrlOf(owner)])}`;
}

/** What every key starts with. The same content is escaped differently in XML, in SVG and in a style. */
export function keyPrefix(): string {
  const { mode, frame, scope } = out;
  return `${mode & ~INDENT} ${+scope.render.isPartial} ${frame ? callerOf(frame) : reloadMark} `;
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

/** Requests that were read after an `await`, where nothing tells for which block. */
const readLate = /* @__PURE__ */ new WeakSet<RequestInfo>();

export function noteRequestRead(request: RequestInfo): void {
  if (out.scope.render === DEFAULT_RENDER) readLate.add(request);
  else RECORDER.get()?.refuse();
}

/** Gives a function that says whether the current request has been read after an `await`. */
export function watchLateReads(): () => boolean {
  const request = out.frame && requestOf(out.frame.owner);
  return () => !!request && readLate.has(request);
}
