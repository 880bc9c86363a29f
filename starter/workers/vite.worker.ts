// Builds the site for Workers, with every package inside. Development, tests and the export run on Node.
import { defineConfig } from 'vite';
import site from './vite.config.ts';

export default defineConfig((env) => {
  const { environments, ...config } = site(env);
  if (/^\/[^/]/.test(config.base ?? ''))
    throw new Error('Cloudflare serves the assets at /. In place of base, set build.assetsDir.');
  return {
    ...config,
    ssr: { target: 'webworker', noExternal: true },
    environments: { ...environments, ssr: { ...environments?.ssr, input: 'src/worker.ts' } },
  };
});
