import { Hono } from 'hono';
import { app } from './app.ts';
import { type Entry, entries } from './guestbook.ts';

interface Store {
  get(key: string): Entry[] | undefined;
  put(key: string, value: Entry[]): void;
}

interface Bindings {
  GUESTBOOK: { getByName(name: string): { fetch: typeof fetch } };
}

/**
 * A Worker runs as many copies, each with a short memory of its own.
 * So this one Durable Object answers for the guest book, and stores its entries.
 */
export class Guestbook {
  readonly #store: Store;
  readonly #env: Bindings;

  constructor({ storage }: { storage: { kv: Store } }, env: Bindings) {
    this.#store = storage.kv;
    this.#env = env;
    entries.splice(0, entries.length, ...(this.#store.get('entries') ?? []));
  }

  async fetch(request: Request): Promise<Response> {
    const response = await app.fetch(request, this.#env);
    if (request.method === 'POST') this.#store.put('entries', entries);
    // It is an error here to answer while a refused form is still arriving.
    if (!request.bodyUsed) await request.body?.pipeTo(new WritableStream());
    return response;
  }
}

export default new Hono<{ Bindings: Bindings }>()
  .all('/guestbook', (c) => c.env.GUESTBOOK.getByName('site').fetch(c.req.raw))
  .all('*', (c) => app.fetch(c.req.raw, c.env, c.executionCtx));
