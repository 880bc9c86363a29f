import { createUnplugin, type FilterPattern, type UnpluginInstance } from 'unplugin';
import { inlineTags } from './inline.ts';

export interface Options {
  /** Default: JavaScript and TypeScript files. */
  readonly include?: FilterPattern | undefined;
  /** Default: `node_modules`. */
  readonly exclude?: FilterPattern | undefined;
}

const plugin: UnpluginInstance<Options | undefined, false> = createUnplugin((options) => ({
  name: 'caribou',
  transform: {
    filter: {
      id: {
        include: options?.include ?? /\.m?[jt]sx?(?:\?|$)/,
        exclude: options?.exclude ?? /node_modules/,
      },
      code: 'caribou/',
    },
    handler(text, id) {
      const output = inlineTags({ file: id.split('?')[0] as string, text });
      return output && { code: output.toString(), map: output.map().toString() };
    },
  },
}));

export const vite: typeof plugin.vite = plugin.vite;
export const rollup: typeof plugin.rollup = plugin.rollup;
export const esbuild: typeof plugin.esbuild = plugin.esbuild;

export default { vite, rollup, esbuild };
