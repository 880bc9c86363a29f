// The option `app`: Vite's development server answers with the application, and keeps only its own
// addresses. Its socket stays open through every edit.
import { realpathSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { resolve } from 'node:path';
import type { Plugin, ViteDevServer } from 'vite';
import { sendFailure } from '../adapters/refresh/node.ts';
import { outdatePages } from '../adapters/refresh/pages.ts';
import { appServers, DEV_PREFIX } from '../assets/source.ts';
import { fail } from '../core/errors.ts';
import { isWithin, statOf } from '../files/scan.ts';
import { RunningApp } from './running-app.ts';

/** Vite's watcher drops a save that follows another closely, so files are also looked at. */
const LOOK_MS = 200;

function reportListening(server: ViteDevServer): void {
  const { listen, config } = server;
  server.printUrls = () => {
    for (const url of Object.values(server.resolvedUrls ?? {}).flat())
      config.logger.info(`Listening on ${new URL(url).origin}`);
  };
  server.listen = (...given) =>
    listen(...given).catch((error: Error) => {
      if (!error.message.includes('already in use')) throw error;
      // Vite prints the stack, and nothing else.
      error.stack = `${error.message}. Stop what uses it, or set PORT to another.`;
      throw error;
    });
}

function serveApp(server: ViteDevServer, app: RunningApp): () => void {
  const { config, watcher, environments } = server;
  const { client, ssr } = environments;
  const folders = config.plugins.flatMap(({ api }) => api?.assetFolders?.(config.root) ?? []);
  let isClientEdited = false;

  function runAgain(edited: readonly string[]): void {
    for (const file of edited) client.moduleGraph.onFileChange(file);
    app.run(edited);
    outdatePages();
  }
  function look(): void {
    const edited = app.takeEdited();
    if (edited.length) runAgain(edited);
  }
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    look();
    const { current } = app;
    if (request.headers.accept?.includes('text/html')) {
      isClientEdited = false;
      // A slow route may render after an edit, with the modules from before it.
      response.once('close', () => current !== app.current && outdatePages());
    }
    const { listener, error } = await current;
    if (listener) listener(request, response);
    else sendFailure(request, response, error);
  }

  watcher.on('all', async (event, file) => {
    isClientEdited ||= !!client.moduleGraph.getModulesByFile(file);
    if (folders.some((folder) => isWithin(file, folder))) outdatePages();
    if (app.hasRead(file)) look();
    else if (ssr.moduleGraph.getModulesByFile(file)) runAgain([file]);
    // It may be what a failed import was missing.
    else if (event === 'add' && (await app.failedFiles()).length) runAgain([]);
  });
  // A page that was still loading has missed Vite's word of the edit.
  server.ws.on('connection', () => isClientEdited && outdatePages());
  server.middlewares.use((request, response, next) => {
    if (request.url?.startsWith(config.base)) next();
    else answer(request, response).catch(next);
  });
  server.httpServer?.once('listening', () => runAgain([]));
  const timer = setInterval(look, LOOK_MS).unref();
  return () => clearInterval(timer);
}

export function appPlugin(given: string): Plugin {
  let app: RunningApp | undefined;
  let stop: (() => void) | undefined;
  return {
    name: 'caribou:app',
    enforce: 'pre',
    // Vitest and `loadAssets` start servers too, which run no application.
    apply: ({ server }, { command, isPreview }) =>
      command === 'serve' && !isPreview && !server?.middlewareMode && !process.env.VITEST,
    applyToEnvironment: ({ name }) => name === 'ssr',
    config: ({ base = '/', server }) => ({
      base: new URL(base, 'http://site').pathname.replace(/\/?$/, '/') + DEV_PREFIX,
      appType: 'custom',
      clearScreen: false,
      // Vite would answer the application's preflight requests.
      server: { cors: server?.cors ?? false },
      ssr: { external: ['caribou'] },
    }),
    async configureServer(server) {
      const { root } = server.config;
      const entry = resolve(root, given);
      if (!statOf(entry)?.isFile())
        fail(
          'INVALID_OPTION',
          `app must name the file that exports \`app\`; there is none at ${entry}.`,
        );
      const { ssr } = server.environments;
      const { createServerModuleRunner } = await import('vite');
      app = new RunningApp(realpathSync(entry), ssr, createServerModuleRunner(ssr, { hmr: false }));
      appServers.set(resolve(root), server);
      reportListening(server);
      stop = serveApp(server, app);
    },
    load(id) {
      app?.noteRead(id.split('?')[0] as string);
    },
    async closeBundle() {
      stop?.();
      await app?.close();
    },
  };
}
