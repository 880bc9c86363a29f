import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify';
import type { Views } from '../views/views.ts';
import { nodeBody } from './node-body.ts';
import { type AdapterOptions, type PageOptions, pageRenderer } from './page.ts';

declare module 'fastify' {
  interface FastifyReply {
    /** Sends a view. An error goes to the application's error handler. */
    view(name: string, props?: object, options?: PageOptions): FastifyReply;
    /** Props for every view of this reply. Assign it in a hook. */
    locals?: Record<string, unknown> | null;
  }
}

export interface CaribouOptions extends AdapterOptions<FastifyRequest> {
  readonly views: Views;
}

async function plugin(app: FastifyInstance, options: CaribouOptions): Promise<void> {
  const renderPage = pageRenderer(options.views, options);
  if (!app.hasReplyDecorator('locals')) app.decorateReply('locals', null);
  app.decorateReply('view', function (this: FastifyReply, name, props, pageOptions) {
    const { request } = this;
    // Where @fastify/helmet keeps its nonce.
    const cspNonce = (this as { cspNonce?: { script: string } }).cspNonce?.script;
    const incoming = {
      context: request,
      locals: cspNonce ? { cspNonce, ...this.locals } : this.locals,
      baseUrl: () => `${request.protocol}://${request.host}${request.server.prefix}`,
    };
    renderPage(incoming, name, props, pageOptions)
      .then((page) => {
        if (!this.hasHeader('content-type')) this.type(page.type);
        this.send(nodeBody(page));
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
