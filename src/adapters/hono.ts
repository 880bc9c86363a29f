import type { Context, ContextVariableMap, MiddlewareHandler, Next } from 'hono';
import { basePath, baseRoutePath } from 'hono/route';
import type { HtmlEscapedString } from 'hono/utils/html';
import type { Block, BlockResult } from '../core/types.ts';
import type { AnySet, AskedLayout, ViewArguments, ViewName } from '../views/declared.ts';
import type { Views } from '../views/views.ts';
import type { Connection } from './connection.ts';
import { awaitingEngine, type Engine } from './engine.ts';
import { alreadySent, nodeConnection, respond } from './hono-response.ts';
import type { Incoming } from './messages.ts';
import type { AdapterOptions, BlockOptions, PageOptions } from './options.ts';
import { matchedPrefix, pathOf, strippedPrefix } from './prefix.ts';

declare module 'hono' {
  interface ContextRenderer {
    /** Sends a component, with no layout. */
    (block: () => BlockResult, options?: BlockOptions): Promise<Response>;
    /** JSX and `html` strings go to Hono's own renderer. */
    (content: HtmlEscapedString | Promise<string>): Response | Promise<Response>;
    <Name extends string, const Layout extends AskedLayout = undefined>(
      name: ViewName<AnySet, Name>,
      ...rest: ViewArguments<AnySet, Name, Layout, PageOptions, ContextVariableMap>
    ): Promise<Response>;
  }
}

const CLIENT_LEFT = 499;

function prefixOf(context: Context): string {
  const path = pathOf(context.req.url);
  const base = basePath(context);
  // Hono fills in parameters from the decoded path.
  const routed = /[:*]/.test(baseRoutePath(context)) ? matchedPrefix(base, path) : base;
  // `app.mount` takes its prefix off the URL, which only Node's own request still has.
  const original: unknown = context.env?.incoming?.url;
  const mounted = typeof original === 'string' && strippedPrefix(pathOf(original), path);
  return (mounted || '').replace(/\/$/, '') + routed;
}

function connectionFor(context: Context): Connection {
  const node = nodeConnection(context);
  return {
    watchClient(leave) {
      node?.watchClient(leave);
      const { signal } = context.req.raw;
      if (signal.aborted) leave();
      else signal.addEventListener('abort', leave);
    },
    // Elsewhere the failing stream does this.
    disconnect: () => !!node?.disconnect(),
    // Settled before the stream is made, since Hono drops a body without reading it.
    isBodiless: () => false,
    isServerClosing: () => !!node?.isServerClosing(),
  };
}

function incoming(context: Context): Incoming<Context> {
  const mountPath = prefixOf(context);
  return {
    context,
    method: context.req.method,
    url: context.req.url,
    locals: context.var,
    baseUrl: () => new URL(context.req.url).origin + mountPath,
    header: (name) => context.req.header(name),
    responseHeader: (name) => context.res.headers.get(name),
    connection: () => connectionFor(context),
    log: (error) => console.error(error),
  };
}

type Render = (...args: unknown[]) => Response | Promise<Response>;

/**
 * Gives what another renderer makes of `args`, if one is set. Hono does not say whether one is, but
 * its default hands the content to `c.html` unchanged, and would send a mistyped name as the page.
 */
function renderElsewhere(
  context: Context,
  render: Render,
  args: unknown[],
): ReturnType<Render> | undefined {
  const [content] = args;
  if (content && typeof content === 'object') return render(...args);
  const { html } = context;
  let isDefault = false;
  context.html = ((...given: unknown[]) => {
    isDefault = given.length === 1 && given[0] === content;
    return (html as Render)(...given);
  }) as Context['html'];
  try {
    const response = render(...args);
    return isDefault ? undefined : response;
  } finally {
    context.html = html;
  }
}

/** Middleware that makes `c.render` render Caribou views. */
export function caribou(
  views: Views | Promise<Views>,
  options?: AdapterOptions<Context>,
): MiddlewareHandler {
  const withEngine = awaitingEngine(views, options);
  const handle = (
    { refresh, renderPage, isView }: Engine<Context>,
    context: Context,
    next: Next,
  ): ReturnType<MiddlewareHandler> => {
    const { env } = context;
    if (
      options?.assets &&
      nodeConnection(context) &&
      options.assets.serve(env.incoming, env.outgoing)
    )
      return Promise.resolve(alreadySent());
    const answer = refresh?.answer(context.req.url, () => connectionFor(context));
    if (answer) return Promise.resolve(respond(context, answer));
    const renderView = async (view: string | Block, props?: object, pageOptions?: PageOptions) => {
      const page = await renderPage(incoming(context), view, props, pageOptions);
      return page ? respond(context, page) : new Response(null, { status: CLIENT_LEFT });
    };
    // Not `setRenderer`, which holds one renderer: another may be set before us or after.
    const other = context.render as Render;
    context.render = ((...args: Parameters<typeof renderView>) =>
      (!isView(args[0]) && renderElsewhere(context, other, args)) ||
      renderView(...args)) as Context['render'];
    return next();
  };
  return async (context, next) => withEngine((engine) => handle(engine, context, next));
}
