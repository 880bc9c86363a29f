import { ScopeKey } from '../core/scope-key.ts';

/** Hears what content that is to be kept for other requests takes from this one. */
export interface Recorder {
  noteContext(id: number): void;
  /** It has taken something that no key can stand for. */
  refuse(): void;
}

export const RECORDER: ScopeKey<Recorder> = /* @__PURE__ */ new ScopeKey('call');
