import type {
  FastifyInstance,
  FastifyPluginAsync,
  FastifyReply,
  FastifyRequest,
  RegisterOptions,
} from 'fastify';
import type { BlockResult } from '../core/types.ts';
import type { AnySet, AskedLayout, ViewArguments, ViewName } from '../views/declared.ts';
import type { Views } from '../views/views.ts';
import { connectionOf } from './connection.ts';
import { engineOf } from './engine.ts';
import { addView } from './fastify-view.ts';
import { pageHeaders } from './headers.ts';
import type { Page } from './messages.ts';
import { nodeBody } from './node.ts';
import type { AdapterOptions, BlockOptions, PageOptions } from './options.ts';
import { baseUrlAt, matchedPrefix, pathOf } from './prefix.ts';

declare module 'fastify' {
  interface FastifyReply {
    /** Sends a component, with no layout. */
    view(block: () => BlockResult, options?: BlockOptions): FastifyReply;
    /** Sends a view. An error goes to the application's error handler. */
    view<Name extends string, const Layout extends AskedLayout = undefined>(
      name: ViewName<AnySet, Name>,
      ...rest: ViewArguments<AnySet, Name, Layout, PageOptions, unknown>
    ): FastifyReply;
    /** Props for every view of this reply. Assign it in a hook. */
    locals?: Record<string, unknown> | null;
  }
}

export interface CaribouOptions extends AdapterOptions<FastifyRequest> {
  readonly views: Views | Promise<Views>;
}

function prefixOf({ server, url }: FastifyRequest): string {
  const { prefix, initialConfig: config } = server;
  if (!prefix.includes(':')) return prefix;
  const path = pathOf(url);
  const isLax = config.ignoreDuplicateSlashes || config.routerOptions?.ignoreDuplicateSlashes;
  // A slash in a parameter's regular expression is not a segment's end.
  const pattern = prefix.replace(/\[[^\]]*\]|\\\//g, '');
  return matchedPrefix(pattern, isLax ? path.replace(/\/+/g, '/') : path);
}

function send(reply: FastifyReply, page: Page): void {
  reply.headers(pageHeaders(page, (name) => reply.getHeader(name)));
  if (page.status) reply.code(page.status);
  const body = nodeBody(page);
  // The switch that @fastify/compress reads.
  if (!Buffer.isBuffer(body)) reply.request.headers['x-no-compression'] = 'true';
  reply.send(body);
}

async function plugin(
  app: FastifyInstance,
  given: CaribouOptions & RegisterOptions,
): Promise<void> {
  // Fastify hands its own options to every plugin.
  const { views, prefix, logLevel, logSerializers, ...options } = given;
  const { refresh, renderPage, isView } = engineOf(await views, options);
  if (refresh || options.assets) {
    app.addHook('onRequest', (request, reply, done) => {
      const answer = refresh?.answer(request.url, () => connectionOf(reply.raw));
      if (answer) send(reply, answer);
      else if (options.assets?.serve(request.raw, reply.raw, request.originalUrl)) reply.hijack();
      else done();
    });
  }
  if (!app.hasReplyDecorator('locals')) {
    app.decorateReply('locals', null);
    // As @fastify/view does, unless it finds the decorator taken.
    app.addHook('onRequest', (_request, reply, done) => {
      reply.locals ??= {};
      done();
    });
  }
  addView(app, isView, function (view, props, pageOptions) {
    const { request } = this;
    // Where @fastify/helmet keeps its nonce.
    const cspNonce = (this as { cspNonce?: { script: string } }).cspNonce?.script;
    const incoming = {
      context: request,
      method: request.method,
      url: request.originalUrl,
      locals: cspNonce ? { cspNonce, ...this.locals } : this.locals,
      baseUrl: () => baseUrlAt(request.protocol, request.host, prefixOf(request)),
      header: (header: string) => request.headers[header],
      responseHeader: (header: string) => this.getHeader(header),
      connection: () => connectionOf(this.raw),
      log: (err: unknown, what: string) => request.log.error({ err }, what),
    };
    renderPage(incoming, view, props, pageOptions)
      .then((page) => {
        if (page) send(this, page);
        else this.hijack();
      })
      .catch((error) => void this.send(error instanceof Error ? error : new Error(String(error))));
    return this;
  });
}

/** A plugin that adds `reply.view`, also outside its own scope. */
export const caribou: FastifyPluginAsync<CaribouOptions> = /* @__PURE__ */ Object.assign(plugin, {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'caribou',
});
