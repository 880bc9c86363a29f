import type { Context, Middleware, Next, DefaultState as State } from 'koa';
import type { Block, BlockResult } from '../core/types.ts';
import type { AnySet, AskedLayout, ViewArguments, ViewName } from '../views/declared.ts';
import type { Views } from '../views/views.ts';
import { type Connection, connectionOf } from './connection.ts';
import { awaitingEngine, type Engine } from './engine.ts';
import { pageHeaders } from './headers.ts';
import { prefixOf } from './koa-prefix.ts';
import type { Page } from './messages.ts';
import { nodeBody } from './node.ts';
import type { AdapterOptions, BlockOptions, PageOptions } from './options.ts';
import { baseUrlAt } from './prefix.ts';

declare module 'koa' {
  interface ExtendableContext {
    /** Makes a component the response's body, with no layout. Await it, or return it. */
    render(block: () => BlockResult, options?: BlockOptions): Promise<void>;
    /** Makes a view the response's body. Await it, or return it. */
    render<Name extends string, const Layout extends AskedLayout = undefined>(
      name: ViewName<AnySet, Name>,
      ...rest: ViewArguments<AnySet, Name, Layout, PageOptions, State>
    ): Promise<void>;
  }
}

function connectionFor(context: Context): Connection {
  const connection = connectionOf(context.res);
  return {
    ...connection,
    disconnect() {
      // The cause is reported, and Koa would report the broken connection as a second error.
      context.onerror = () => {};
      return connection.disconnect();
    },
  };
}

function send(context: Context, page: Page): void {
  context.set(pageHeaders(page, (header) => context.response.get(header)));
  if (page.status) context.status = page.status;
  context.body = nodeBody(page);
}

/** Middleware that adds `ctx.render`. */
export function caribou(
  views: Views | Promise<Views>,
  options?: AdapterOptions<Context>,
): Middleware {
  const withEngine = awaitingEngine(views, options);
  const adapter: Middleware = (context, next) =>
    withEngine((engine) => handle(engine, context, next));
  const handle = (
    { refresh, renderPage, isView }: Engine<Context>,
    context: Context,
    next: Next,
  ): unknown => {
    if (options?.assets?.serve(context.req, context.res, context.originalUrl)) {
      context.respond = false;
      // Koa starts every response as a 404.
      context.status = 200;
      return;
    }
    const answer = refresh?.answer(context.url, () => connectionFor(context));
    if (answer) return send(context, answer);
    const other: Context['render'] | undefined = context.render;
    context.render = async (
      ...args: [view: string | Block, props?: object | undefined, options?: PageOptions | undefined]
    ) => {
      const [view, props, pageOptions] = args;
      if (other && !isView(view)) return Reflect.apply(other, context, args);
      // Read now, because mounts put the path back while a stream is still printing.
      const mountPath = prefixOf(context, adapter);
      const baseUrl = (): string => baseUrlAt(context.protocol, context.host, mountPath);
      const log = (error: unknown): boolean =>
        context.app.emit(
          'error',
          error instanceof Error ? error : new Error(String(error)),
          context,
        );
      const incoming = {
        context,
        method: context.method,
        url: context.originalUrl,
        locals: context.state,
        baseUrl,
        log,
        header: (header: string) => context.get(header),
        responseHeader: (header: string) => context.response.get(header),
        connection: () => connectionFor(context),
      };
      const page = await renderPage(incoming, view, props, pageOptions);
      if (page) send(context, page);
    };
    return next();
  };
  return adapter;
}
