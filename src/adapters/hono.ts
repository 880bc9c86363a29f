import type { Context, MiddlewareHandler } from 'hono';
import { basePath } from 'hono/route';
import type { Views } from '../views/views.ts';
import { type AdapterOptions, type PageOptions, pageRenderer } from './page.ts';

declare module 'hono' {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: only an interface can be augmented
    (name: string, props?: object, options?: PageOptions): Promise<Response>;
  }
}

/** Middleware that makes `c.render` render Caribou views. */
export function caribou(views: Views, options?: AdapterOptions<Context>): MiddlewareHandler {
  const renderPage = pageRenderer(views, options);
  return (context, next) => {
    context.setRenderer(async (name, props, pageOptions) => {
      const mountPath = basePath(context);
      const baseUrl = (): string => new URL(context.req.url).origin + mountPath;
      const page = await renderPage(
        { context, locals: context.var, baseUrl },
        name,
        props,
        pageOptions,
      );
      if (!context.res.headers.has('content-type')) context.header('content-type', page.type);
      context.header('content-length', String(page.body.length));
      return context.body(page.body);
    });
    return next();
  };
}
