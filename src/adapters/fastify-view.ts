// Fastify allows one `reply.view` in a scope, and @fastify/view wants the same name.
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Block } from '../core/types.ts';
import type { PageOptions } from './options.ts';

type View = (
  this: FastifyReply,
  view: string | Block,
  props?: object,
  options?: PageOptions,
) => FastifyReply;

/** The `view` of an outer scope, which `own` hides. */
function hiddenBy(own: View, reply: FastifyReply): View | undefined {
  let holder = reply;
  while (holder && holder.view !== own) holder = Object.getPrototypeOf(holder);
  while (holder?.view === own) holder = Object.getPrototypeOf(holder);
  return holder?.view as View | undefined;
}

/** Adds `reply.view`. Another engine's, added before or after, gets the names that are not ours. */
export function addView(
  app: FastifyInstance,
  isView: (view: unknown) => boolean,
  ours: View,
): void {
  const choose = (view: unknown, other?: View): View => (other && !isView(view) ? other : ours);
  let later: View | undefined;
  const view: View = function (...args) {
    return choose(args[0], later ?? hiddenBy(view, this)).apply(this, args);
  };
  try {
    app.decorateReply('view', view);
  } catch (error) {
    if ((error as { code?: string }).code !== 'FST_ERR_DEC_ALREADY_PRESENT') throw error;
    // A decorator cannot be replaced, so it is covered on each reply.
    app.addHook('onRequest', (_request, reply, done) => {
      const earlier = reply.view as View;
      reply.view = (...args: Parameters<View>) => choose(args[0], earlier).apply(reply, args);
      done();
    });
    return;
  }
  // Fastify would refuse the next `view` in this scope, so it is taken in here.
  const decorateReply = app.decorateReply as (...args: unknown[]) => FastifyInstance;
  app.decorateReply = function (this: FastifyInstance, ...args: unknown[]) {
    if (this !== app || args[0] !== 'view' || later) return decorateReply.apply(this, args);
    later = args[1] as View;
    return this;
  } as FastifyInstance['decorateReply'];
}
