import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import remapping, { type SourceMapInput } from '@jridgewell/remapping';
import { CaribouError } from '../core/errors.ts';
import { inlineTags } from './inline.ts';
import { inputMapOf } from './input-map.ts';

const OWN_FOLDER = new URL('..', import.meta.url).href;

function compiled(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { format, source } = loaded;
  const isProjects =
    url.startsWith('file:') && !url.includes('/node_modules/') && !url.startsWith(OWN_FOLDER);
  if (!isProjects || !source || !format?.startsWith('module')) return loaded;
  const text = typeof source === 'string' ? source : new TextDecoder().decode(source);
  try {
    const output = inlineTags({ file: fileURLToPath(url), text });
    if (!output) return loaded;
    const earlier = inputMapOf(text, url);
    const maps = [output.map(), earlier] as SourceMapInput[];
    const map = Buffer.from(String(earlier ? remapping(maps, () => null) : maps[0]));
    const comment = `//# sourceMappingURL=data:application/json;base64,${map.toString('base64')}`;
    return { ...loaded, source: `${output}\n${comment}` };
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
