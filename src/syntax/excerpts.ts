// The source that an error may show. Frameworks send an error's message, its stack or its
// properties to visitors, so outside development the source is in none of them.
import { isDevelopment } from '../core/development.ts';

interface Excerpt {
  /** The line of the message that names the place. */
  readonly after: string;
  readonly text: string;
}

const excerpts = /* @__PURE__ */ new WeakMap<object, Excerpt>();

export function attachExcerpt(error: Error, excerpt: Excerpt): void {
  excerpts.set(error, excerpt);
  showExcerpt(error, isDevelopment());
}

/** Writes an error's excerpt into its message and stack, or takes it out. Gives the error. */
export function showExcerpt<T>(error: T, isShown: boolean): T {
  const excerpt = excerpts.get(error as object);
  if (!excerpt) return error;
  const { after, text } = excerpt;
  const shown = `${after}\n${text}`;
  for (const key of ['stack', 'message'] as const) {
    const without = String((error as Error)[key]).replace(shown, () => after);
    Reflect.set(error as Error, key, isShown ? without.replace(after, () => shown) : without);
  }
  return error;
}
