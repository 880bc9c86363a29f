// Takes the style sheets that the server's code imports into the browser's build.
import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { COMPONENT_STYLES } from '../assets/source.ts';
import { fail } from '../core/errors.ts';
import { isStyleSheet } from '../files/find.ts';
import type { ServerFiles } from './server-files.ts';

/** `hasViews` says that the server's build is one of templates, whose styles nothing else collects. */
export function stylesPlugin(serverFiles: ServerFiles, hasViews: boolean): Plugin {
  let config: ResolvedConfig;
  const styles = (): string[] => serverFiles(config).filter(isStyleSheet);
  const entry = (): string => `${config.root}/${COMPONENT_STYLES}`;
  const filter = { id: new RegExp(`/${COMPONENT_STYLES}$`) };
  return {
    name: 'caribou:styles',
    // `loadAssets` asks, in development.
    api: { componentStyles: styles },
    configResolved(resolved) {
      config = resolved;
    },
    buildStart() {
      const own = this.environment?.config;
      if (own?.command !== 'build' || own.consumer !== 'client' || !own.build.manifest) return;
      if (styles().length)
        this.emitFile({
          type: 'chunk',
          id: entry(),
          name: 'components',
          preserveSignature: 'strict',
        });
    },
    resolveId: { filter, handler: (id) => (id === entry() ? id : undefined) },
    load: {
      // Before 6.3, Vite ignores it.
      filter,
      // Exported, since a bundler drops the rules of a CSS module that nothing uses.
      handler: (id) =>
        id !== entry()
          ? undefined
          : styles()
              .map((file, index) => `export * as sheet${index} from ${JSON.stringify(file)};`)
              .join('\n'),
    },
    generateBundle(_, bundle) {
      if (!hasViews || this.environment?.config.consumer !== 'server') return;
      const known = new Set(styles());
      const lost = Object.values(bundle)
        .flatMap((output) => (output.type === 'chunk' ? output.moduleIds : []))
        .find((id) => isStyleSheet(id) && !known.has(resolve(id)));
      if (lost) {
        fail(
          'UNKNOWN_ASSET',
          `The rules of ${lost} would reach no page, since neither a view nor the plugin's app leads to it by a plain import. Import it by its path, and not through import.meta.glob or an alias that tsconfig.json lacks.`,
        );
      }
    },
  };
}
