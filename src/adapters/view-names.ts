import { HAS_VIEW, type ViewSet, type Views } from '../views/views.ts';

/** Tells Caribou's pages from another engine's. An application's wrapper of its views can only list them. */
export function viewTester(
  views: Views & Partial<Pick<ViewSet, typeof HAS_VIEW>>,
): (name: unknown) => boolean {
  return (name) =>
    typeof name === 'string' && (views[HAS_VIEW]?.(name) ?? views.names().includes(name));
}
