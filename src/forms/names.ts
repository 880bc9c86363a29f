/** `a[b]`, `a.b` and `tags[]` as their steps. An empty step stands for every item of a list. */
export function stepsOf(name: string, separators: RegExp = /[.[]/): string[] {
  return name.replaceAll(']', '').split(separators);
}

export function isIndex(step: string): boolean {
  return /^\d+$/.test(step);
}
