// Only Vite takes an imported style sheet to the browser. Elsewhere it has a stand-in, or is refused.
import { fail } from '../core/errors.ts';

let isPreview = false;

/** For the commands, whose pages no visitor gets. */
export function allowStandIns(): void {
  isPreview = true;
}

export function failUnstyled(file: string): never {
  return fail(
    'IMPORT',
    `Cannot import the style sheet ${file} without Vite: its rules would reach no page. Run and build the application with Vite, passing importModule to loadViews, or link the sheet from a layout. In tests, set NODE_ENV=test.`,
  );
}

/** The default export of a style sheet, in which each class name stands for itself. */
export function standInFor(file: string): object {
  const { NODE_ENV, NODE_TEST_CONTEXT } = process.env;
  if (!isPreview && NODE_ENV !== 'test' && !NODE_TEST_CONTEXT) failUnstyled(file);
  return new Proxy({}, { get: (_, name) => (typeof name === 'string' ? name : undefined) });
}
