import { extname } from 'node:path';
import type { Application, NextFunction, Request, RequestHandler, Response } from 'express';
import type { Block, BlockResult } from '../core/types.ts';
import { joinProps } from '../template/props.ts';
import type { AnySet, AskedLayout, ViewArguments, ViewName } from '../views/declared.ts';
import type { Views } from '../views/views.ts';
import { connectionOf } from './connection.ts';
import { awaitingEngine, type Engine } from './engine.ts';
import { pageHeaders } from './headers.ts';
import type { Incoming, Page } from './messages.ts';
import { nodeBody } from './node.ts';
import type { AdapterOptions, BlockOptions, PageOptions } from './options.ts';
import { baseUrlAt } from './prefix.ts';

declare global {
  namespace Express {
    interface Response {
      /** Sends a component, with no layout. */
      view(block: () => BlockResult, options?: BlockOptions): Promise<void>;
      /** Sends a view. An error goes to the application's error handler. */
      view<Name extends string, const Layout extends AskedLayout = undefined>(
        name: ViewName<AnySet, Name>,
        ...rest: ViewArguments<AnySet, Name, Layout, PageOptions, Locals>
      ): Promise<void>;
    }
  }
}

type Callback = (error: Error | null, html?: string) => void;

/** Express 4's own `host` drops the port, so the proxy setting is applied here. */
function hostOf(request: Request): string | undefined {
  const isTrusted = request.app.get('trust proxy fn')?.(request.socket.remoteAddress, 0);
  const forwarded = isTrusted ? request.get('x-forwarded-host')?.split(',')[0]?.trim() : '';
  return forwarded || request.get('host');
}

function incoming(request: Request, response: Response): Incoming<Request> {
  // Express keeps its own settings among the locals.
  const { settings: _, ...shared } = request.app.locals;
  const mountPath = request.baseUrl;
  // Express checks the proxy setting on each read, and a page may have hundreds of links.
  return {
    context: request,
    method: request.method,
    url: request.originalUrl,
    locals: joinProps(shared, response.locals),
    baseUrl: () => baseUrlAt(request.protocol, hostOf(request), mountPath),
    header: (name) => request.headers[name],
    responseHeader: (name) => response.get(name),
    connection: () => connectionOf(response),
    log: (error) => console.error(error),
  };
}

function send(response: Response & { flush?(): void }, page: Page): void {
  const headers = pageHeaders(page, (name) => response.getHeader(name));
  for (const [name, value] of Object.entries(headers)) {
    // Compression is flushed below, so it need not be turned off. `response.set` would parse the type.
    if (name !== 'cache-control' || page.headers?.[name]) response.setHeader(name, value);
  }
  if (page.status) response.status(page.status);
  const body = nodeBody(page);
  if (Buffer.isBuffer(body)) {
    response.send(body);
    return;
  }
  // By now the failure has been reported and the connection broken.
  body.on('error', () => {});
  body.pipe(response);
  // Added by the compression middleware, which otherwise holds chunks back.
  body.on('data', () => response.flush?.());
}

/** Whether Express itself would try to render this name. */
function hasEngine(app: Application, name: string): boolean {
  return !!app.get('view engine') || !['', '.bou'].includes(extname(name));
}

/** A sub-app with views of its own keeps them, even under a name that Caribou also has. */
function isOwnTemplate(app: Application, host: Application, name: string): boolean {
  const isApart = ['view engine', 'views'].some((key) => app.get(key) !== host.get(key));
  const defaultEngine = app.get('view engine');
  if (!isApart || !defaultEngine || extname(name)) return false;
  const View = app.get('view');
  const { engines } = app as { engines?: object };
  return !!new View(name, { defaultEngine, root: app.get('views'), engines }).path;
}

/** Middleware that adds `res.view` and makes `res.render` render Caribou views. */
export function caribou(
  views: Views | Promise<Views>,
  options?: AdapterOptions<Request>,
): RequestHandler {
  const withEngine = awaitingEngine(views, options);
  const handle = (
    { refresh, renderPage, isView }: Engine<Request>,
    request: Request,
    response: Response,
    next: NextFunction,
  ): void => {
    if (options?.assets?.serve(request, response, request.originalUrl)) return;
    const answer = refresh?.answer(request.url, () => connectionOf(response));
    if (answer) {
      send(response, answer);
      return;
    }
    response.view = async (view: string | Block, props?: object, pageOptions?: PageOptions) => {
      const handleError = request.next ?? next;
      try {
        const page = await renderPage(incoming(request, response), view, props, pageOptions);
        if (page) send(response, page);
      } catch (error) {
        handleError(error);
      }
    };
    const host = request.app;
    const earlier = Object.hasOwn(response, 'render') ? response.render : undefined;
    response.render = (name: string, ...rest: unknown[]) => {
      const { app } = request;
      const hasOther = typeof name !== 'function' && (earlier || hasEngine(app, String(name)));
      if (hasOther && (!isView(name) || isOwnTemplate(app, host, name))) {
        // Looked up now, because each sub-app gives the response another prototype.
        return (earlier ?? Object.getPrototypeOf(response).render).call(response, name, ...rest);
      }
      const done = rest.find((each) => typeof each === 'function') as Callback | undefined;
      const props = rest[0] === done ? undefined : (rest[0] as object);
      if (!done) return response.view(name, props);
      // The text may be for a mail, so the request's headers have no say in it.
      return renderPage({ ...incoming(request, response), header: () => undefined }, name, props)
        .then((page) => page && done(null, nodeBody(page).toString()), done)
        .catch(request.next ?? next);
    };
    next();
  };
  // Express 4 does nothing with a rejected promise.
  return (request, response, next) =>
    void withEngine((engine) => handle(engine, request, response, next))?.catch(next);
}
