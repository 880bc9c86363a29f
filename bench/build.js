// Compiles every engine's pages. It runs apart from the timing, so no compiler is on that heap.
import { join } from 'node:path';
import { build } from 'esbuild';
import { builtFile, engines } from './engines/index.js';

process.env.NODE_ENV = 'production';

await Promise.all(
  engines.map((engine) =>
    build({
      entryPoints: [join(import.meta.dirname, 'engines', engine.entry)],
      outfile: builtFile(engine),
      bundle: true,
      // Only the pages are compiled: every library runs as published.
      packages: 'external',
      platform: 'node',
      format: 'esm',
      jsx: 'automatic',
      // Keeps the root's TypeScript settings, such as its JSX source, away from the peers.
      tsconfigRaw: {},
      ...engine.buildOptions,
    }),
  ),
);
