// The option `standalone`: a server's build takes in each package that a production install lacks.
import { createRequire, isBuiltin } from 'node:module';
import type { Plugin } from 'vite';
import { fail } from '../core/errors.ts';
import { resolveForReading } from '../files/resolve.ts';
import { packagesToCompile } from './compiled-packages.ts';
import { requireMovable } from './own-files.ts';
import { manifestFile, packagesLeftOut } from './part-packages.ts';

/** These need the compiler or Vite, which no bundle can hold. */
const TOOLS = /^caribou\/(views|assets|compiler|register|unplugin)$/;
const PACKAGE = /^(?:@[^/]+\/)?[^/]+/;

export function standalonePlugin(): Plugin {
  let installed = new Map<string, string | undefined>();
  return {
    name: 'caribou:standalone',
    enforce: 'pre',
    apply: 'build',
    applyToEnvironment: ({ config }) => config.consumer === 'server',
    config({ root = '.', ssr }) {
      // A worker has no install at all.
      if (ssr?.target !== 'webworker') installed = packagesLeftOut(root);
      for (const name of packagesToCompile('.')) installed.delete(name);
      return { ssr: { noExternal: true, external: [...installed.keys()] } };
    },
    resolveId(specifier, importer, { kind }) {
      const [name = ''] = PACKAGE.exec(specifier) ?? [];
      const own = importer && installed.has(name) && manifestFile(name, importer);
      // Vite goes by the name alone, which would give a package the site's version in place of its own.
      if (own && own !== installed.get(name)) {
        return kind === 'require-call'
          ? createRequire(importer).resolve(specifier)
          : resolveForReading(specifier, importer)?.file;
      }
      const [, entry] = TOOLS.exec(specifier) ?? [];
      if (!entry || installed.has('caribou')) return undefined;
      const option =
        entry === 'views' || entry === 'assets' ? ` in the plugin's ${entry}.module` : '';
      return fail(
        'IMPORT',
        `${importer} imports ${specifier}, which a server's bundle cannot hold. Import it only${option || ' in tools'}, or move caribou to the dependencies in package.json.`,
      );
    },
    load: { filter: { id: /\.node$/ }, handler: (id) => requireMovable(id) },
    renderChunk(_, { modules }) {
      if (this.environment.config.ssr.target === 'webworker') return;
      for (const [id, { code }] of Object.entries(modules)) requireMovable(id, code ?? '');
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
