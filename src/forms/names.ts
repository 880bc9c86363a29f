import { cacheByName } from '../core/names.ts';

/** `a[b]`, `a.b` and `tags[]` as their steps. An empty step stands for every item of a list. */
export function stepsOf(name: string, separators: RegExp = /[.[]/): string[] {
  return name.replaceAll(']', '').split(separators);
}

/** The same for every spelling of a name. */
export const keyOf: (name: string) => string = /* @__PURE__ */ cacheByName((name) =>
  stepsOf(name).filter(Boolean).join('.'),
);

export function isIndex(step: string): boolean {
  return /^\d+$/.test(step);
}
