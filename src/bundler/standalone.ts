// The option `standalone`: a server's build takes in each package that a production install lacks.
import type { Plugin } from 'vite';
import { fail } from '../core/errors.ts';
import { packagesToCompile } from './compiled-packages.ts';
import { packagesLeftOut } from './part-packages.ts';

/** These need the compiler or Vite, which no bundle can hold. */
const TOOLS = /^caribou\/(views|assets|compiler|register|unplugin)$/;

export function standalonePlugin(): Plugin {
  let external: string[] = [];
  return {
    name: 'caribou:standalone',
    enforce: 'pre',
    apply: 'build',
    applyToEnvironment: ({ config }) => config.consumer === 'server',
    config({ root = '.', ssr }) {
      const compiled = packagesToCompile('.');
      // A worker has no install at all.
      if (ssr?.target !== 'webworker')
        external = packagesLeftOut(root).filter((name) => !compiled.includes(name));
      return { ssr: { noExternal: true, external } };
    },
    resolveId(specifier, importer) {
      const [, entry] = TOOLS.exec(specifier) ?? [];
      if (!entry || external.includes('caribou')) return;
      const option =
        entry === 'views' || entry === 'assets' ? ` in the plugin's ${entry}.module` : '';
      fail(
        'IMPORT',
        `${importer} imports ${specifier}, which a server's bundle cannot hold. Import it only${option || ' in tools'}, or move caribou to the dependencies in package.json.`,
      );
    },
  };
}
