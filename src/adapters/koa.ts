import type { Context, Middleware } from 'koa';
import type { Views } from '../views/views.ts';
import { nodeBody } from './node-body.ts';
import { type AdapterOptions, type PageOptions, pageRenderer } from './page.ts';

declare module 'koa' {
  interface ExtendableContext {
    /** Makes a view the response's body. Await it, or return it. */
    render(name: string, props?: object, options?: PageOptions): Promise<void>;
  }
}

/** Middleware that adds `ctx.render`. */
export function caribou(views: Views, options?: AdapterOptions<Context>): Middleware {
  const renderPage = pageRenderer(views, options);
  return (context, next) => {
    context.render = async (name, props, pageOptions) => {
      // Set by koa-mount.
      const mountPath: string = context.mountPath ?? '';
      const baseUrl = (): string => `${context.protocol}://${context.host}${mountPath}`;
      const page = await renderPage(
        { context, locals: context.state, baseUrl },
        name,
        props,
        pageOptions,
      );
      if (!context.type) context.type = page.type;
      context.body = nodeBody(page);
    };
    return next();
  };
}
