// What the commands need of Vite, since they load views with no application around them.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ViteDevServer } from 'vite';
import type { Assets } from './assets.ts';

let latest: Assets | undefined;
let starting: Promise<ViteDevServer> | undefined;

export function noteLoaded(assets: Assets): void {
  latest = assets;
}

/** Answers a request for the assets that a view's modules have loaded, and says whether it was one. */
export function serveLoadedAssets(request: IncomingMessage, response: ServerResponse): boolean {
  return !!latest?.serve(request, response);
}

async function newRunner(): Promise<{ import(file: string): Promise<unknown> }> {
  const vite = await (await import('./vite-server.ts')).importVite();
  // With no watcher and no socket, it does not keep the command from ending.
  starting ??= vite.createServer({
    logLevel: 'error',
    optimizeDeps: { noDiscovery: true, include: [] },
    server: { middlewareMode: true, ws: false, watch: null },
    ssr: { external: ['caribou'] },
  });
  const { ssr } = (await starting).environments;
  ssr.moduleGraph.invalidateAll();
  return vite.createServerModuleRunner(ssr, { hmr: false });
}

/** An `importModule` that runs files in Vite, which starts when the first is asked for. */
export function viteImporter(): (file: string) => Promise<unknown> {
  let runner: ReturnType<typeof newRunner> | undefined;
  return async (file) => {
    runner ??= newRunner();
    return (await runner).import(file);
  };
}
