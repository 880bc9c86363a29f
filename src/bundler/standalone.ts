// The option `standalone`: a server's build takes in each package that a production install lacks.
import { isBuiltin } from 'node:module';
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
        external = [...packagesLeftOut(root).keys()].filter((name) => !compiled.includes(name));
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
    generateBundle() {
      const { config } = this.environment;
      const { external } = config.resolve;
      if (config.ssr.target !== 'webworker' || external === true) return;
      for (const id of this.getModuleIds()) {
        // An `import()` may be one that a library only tries.
        const name = this.getModuleInfo(id)?.importedIds.find(
          (each) => isBuiltin(each) && !external.includes(each),
        );
        if (name) {
          fail(
            'IMPORT',
            `${id} imports ${name}, which a worker does not have. Use a web API in its place. Or turn on the host's flag for Node's modules, and list "${name}" in Vite's ssr.external.`,
          );
        }
      }
    },
  };
}
