import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { vite as compileTemplates } from './dist/bundler/unplugin.js';

export const shared = {
  testTimeout: 60_000,
  hookTimeout: 240_000,
  // Vitest would leave one core idle, which is half of a small machine.
  maxWorkers: availableParallelism(),
  // Tests use the built package as Node loads it, so there is one copy of the engine.
  server: { deps: { external: [/\/dist\//] } },
};

/** The suites on behaviour that call tags or load template files. Compiling changes nothing in the rest. */
const compilable = 'cache core forms jsx outlets stream tags template views'
  .split(' ')
  .flatMap((folder) => readdirSync(`test/${folder}`).map((name) => `test/${folder}/${name}`))
  .filter((file) => /\.test\.jsx?$/.test(file))
  .filter((file) =>
    /from '(?:caribou\/(?:html|svg|mathml|extended)|..\/support\/(?:views|every-way).js)'/.test(
      readFileSync(file, 'utf8'),
    ),
  );

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: 'caribou', include: ['test/**/*.test.{js,jsx}'] } },
      // Those suites again: their own templates compiled, and template files not.
      {
        plugins: [compileTemplates()],
        test: {
          ...shared,
          name: 'swapped',
          include: compilable,
          // These are about what a browser does with a page, or about who loads a module.
          exclude: ['**/{browser,swaps,swap-styles,hosts,two-copies,packages-and-paths}.test.js'],
          env: { PLAIN_TEMPLATE_FILES: '1' },
        },
      },
      { test: { ...shared, name: 'varys', include: ['varys/test/**/*.test.js'] } },
    ],
  },
});
