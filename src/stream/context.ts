import { writeScoped } from '../core/elements/scoped.ts';
import { fail, requireRender } from '../core/errors.ts';
import { PRINTED, type Printed } from '../core/markup.ts';
import { ScopeKey } from '../core/scope-key.ts';
import { DEFAULT_RENDER, out } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { RECORDER } from './recorder.ts';

/** A value that content can read without it being passed down. */
export interface Context<T> {
  /** Prints `content`, in which `get()` gives `value`, deferred blocks included. */
  provide(value: T, content: Content): Printed;
  /** The nearest provided value, or the default. It throws outside a render, and after an `await`. */
  get(): T;
}

export function createContext<T>(defaultValue: T): Context<T>;
export function createContext<T>(): Context<T | undefined>;
export function createContext(defaultValue?: unknown): Context<unknown> {
  const key = new ScopeKey<unknown>('call');
  return {
    provide(value, content) {
      requireRender('provide()');
      writeScoped(key.set(value), content);
      return PRINTED;
    },
    get() {
      // Not `requireRender`, since a source function may read though it may not print.
      if (out.scope.render === DEFAULT_RENDER) {
        fail(
          'OUTSIDE_RENDER',
          "A context's get() was called outside a render, or after an await, where its value is not known. Call it in a block or a template, or in a source function before its first await, and keep the value in a variable.",
        );
      }
      RECORDER.get()?.noteContext(key.id);
      return key.get(out.scope, defaultValue);
    },
  };
}
