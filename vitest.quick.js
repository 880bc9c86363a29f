// `npm run test:quick`: the engine and the adapters, without browsers, installs or the commands.
import { defineConfig } from 'vitest/config';
import { shared } from './vitest.config.js';

export default defineConfig({
  test: {
    ...shared,
    include: [
      'test/{adapters,audit,cache,compiler,convert,core,forms,jsx,outlets,stream,tags,template}/*.test.{js,jsx}',
      'test/layers.test.js',
    ],
    env: { WITHOUT_BROWSER: '1' },
  },
});
