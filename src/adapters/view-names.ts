import type { Views } from '../views/views.ts';

/** Tells Caribou's pages from another engine's. It lists the views again only for a name it lacks. */
export function viewTester(views: Views): (name: unknown) => boolean {
  let known = new Set<unknown>();
  return (name) => {
    if (typeof name !== 'string') return false;
    if (!known.has(name)) known = new Set(views.names());
    return known.has(name);
  };
}
