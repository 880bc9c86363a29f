import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { CaribouError } from '../core/errors.ts';
import { inlineTags } from './inline.ts';

const OWN_FOLDER = new URL('..', import.meta.url).href;

function compiled(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { format, source } = loaded;
  const isProjects =
    url.startsWith('file:') && !url.includes('/node_modules/') && !url.startsWith(OWN_FOLDER);
  if (!isProjects || !source || !format?.startsWith('module')) return loaded;
  const text = typeof source === 'string' ? source : new TextDecoder().decode(source);
  try {
    const output = inlineTags({ file: fileURLToPath(url), text });
    return output
      ? { ...loaded, source: `${output}\n//# sourceMappingURL=${output.map().toUrl()}` }
      : loaded;
  } catch (error) {
    // Node reports a syntax error itself.
    if (error instanceof CaribouError && error.code === 'SYNTAX') return loaded;
    throw error;
  }
}

/** Serves as a hook of either kind: those on a thread of their own get a promise from `next`. */
export const load: LoadHook = (url, context, next) => {
  const loaded = next(url, context);
  return loaded instanceof Promise
    ? loaded.then((each) => compiled(url, each))
    : compiled(url, loaded);
};
