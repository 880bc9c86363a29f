import type { Context, MiddlewareHandler } from 'hono';
import { basePath } from 'hono/route';
import { streamOf } from '../stream/render.ts';
import type { Views } from '../views/views.ts';
import {
  type AdapterOptions,
  type Incoming,
  type PageOptions,
  pageRenderer,
  streamHeaders,
} from './page.ts';

declare module 'hono' {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface can be augmented
    (name: string, props?: object, options?: PageOptions): Promise<Response>;
  }
}

const CLIENT_LEFT = 499;

function incoming(context: Context): Incoming<Context> {
  const mountPath = basePath(context);
  return {
    context,
    locals: context.var,
    baseUrl: () => new URL(context.req.url).origin + mountPath,
    watchClient(leave) {
      const { signal } = context.req.raw;
      if (signal.aborted) leave();
      else signal.addEventListener('abort', leave);
    },
    // Elsewhere the failing stream does this. Node's server would end the response cleanly.
    disconnect: () => !!context.env?.outgoing?.destroy(),
    log: (error) => console.error(error),
  };
}

/** Middleware that makes `c.render` render Caribou views. */
export function caribou(views: Views, options?: AdapterOptions<Context>): MiddlewareHandler {
  const renderPage = pageRenderer(views, options);
  return (context, next) => {
    context.setRenderer(async (name, props, pageOptions) => {
      const page = await renderPage(incoming(context), name, props, pageOptions);
      if (!page) return new Response(null, { status: CLIENT_LEFT });
      const { body, type } = page;
      const { headers } = context.res;
      if (!headers.has('content-type')) context.header('content-type', type);
      const isWhole = body instanceof Uint8Array;
      const added = isWhole
        ? { 'content-length': String(body.length) }
        : streamHeaders(headers.get('cache-control'));
      for (const [header, value] of Object.entries(added)) context.header(header, value);
      return context.body(isWhole ? body : streamOf(body));
    });
    return next();
  };
}
