// Teaches Node that a style sheet has a stand-in, which itself refuses to be used outside tests.
import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isStyleSheet } from '../files/find.ts';

const STAND_INS = JSON.stringify(new URL('style-sheets.js', import.meta.url));

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:') || !isStyleSheet(url)) return next(url, context);
  const source = `import { standInFor } from ${STAND_INS};
    export default standInFor(${JSON.stringify(fileURLToPath(url))});`;
  return { format: 'module', source, shortCircuit: true };
};
