import { createServer } from 'vite';

const vite = await createServer({ server: { middlewareMode: true, ws: false, watch: null } });
const { done } =
  process.argv[2] === 'runner'
    ? await vite.environments.ssr.runner.import('/src/main.ts')
    : await vite.ssrLoadModule('/src/main.ts');
await done;
await vite.close();
