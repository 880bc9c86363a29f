import { createServer } from 'node:http';
import { createAdaptorServer } from '@hono/node-server';
import { onTestFinished } from 'vitest';
import { listen } from '../support/http.js';

async function serverOf(app) {
  if (app.listening !== undefined) return app;
  if (app.fetch) return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
  if (app.inject) return (await app.ready()).server;
  return createServer(app.callback?.() ?? app);
}

/** Serves any framework's application, or a Node server, until the test ends. Gives its origin. */
export async function serve(app) {
  const { origin, close } = await listen(await serverOf(app));
  onTestFinished(close);
  return origin;
}
