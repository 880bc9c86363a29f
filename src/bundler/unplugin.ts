import { createUnplugin, type FilterPattern, type UnpluginInstance } from 'unplugin';
import { type CompileOptions, compileModule } from '../compiler/module.ts';

export interface Options extends CompileOptions {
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
    },
    handler(text, id) {
      const compiled = compileModule({ file: id.split('?')[0] as string, text }, options);
      return compiled && { code: compiled.code, map: compiled.map.toString() };
    },
  },
}));

export const vite: typeof plugin.vite = plugin.vite;
export const rollup: typeof plugin.rollup = plugin.rollup;
export const esbuild: typeof plugin.esbuild = plugin.esbuild;

export default { vite, rollup, esbuild };
