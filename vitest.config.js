import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js', 'varys/test/**/*.test.js'],
    testTimeout: 60_000,
    hookTimeout: 240_000,
    // Tests use the built package as Node loads it, so there is one copy of the engine.
    server: { deps: { external: [/\/dist\//] } },
  },
});
