import { type Binding, copyOfScope, type NewScope, out, type Scope } from './state.ts';

let count = 0;

/** The nearest binding of a key that follows the call, by its id. */
export function bindingOf(id: number, scope: Scope): Binding | undefined {
  let binding = scope.ofCall;
  while (binding && binding.key.id !== id) binding = binding.outer;
  return binding;
}

/** Keeps a typed value in the scope, for a feature that the core knows nothing of. */
export class ScopeKey<T> {
  readonly id: number = count++;
  readonly #followsCall: boolean;

  /** Content may print elsewhere than where it was called. This says whose value it sees then. */
  constructor(follows: 'call' | 'place') {
    this.#followsCall = follows === 'call';
  }

  /** The nearest value, or else `otherwise`. */
  get(scope: Scope = out.scope, otherwise?: T): T | undefined {
    let binding = this.#followsCall ? scope.ofCall : scope.ofPlace;
    while (binding && binding.key !== this) binding = binding.outer;
    return binding ? (binding.value as T) : otherwise;
  }

  /** A new scope, in which this key has `value`. */
  set(value: T, scope: Scope = out.scope): NewScope {
    const { ofCall, ofPlace } = scope;
    const binding: Binding = { key: this, value, outer: this.#followsCall ? ofCall : ofPlace };
    const copy = copyOfScope(scope);
    if (this.#followsCall) copy.ofCall = binding;
    else copy.ofPlace = binding;
    return copy;
  }
}
