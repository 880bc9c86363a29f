import type { HttpBindings } from '@hono/node-server';
import type { Context as HonoContext } from 'hono';

export type Env = { Bindings: HttpBindings };
export type Context = HonoContext<Env>;

/** An answer other than success, thrown from anywhere in a request. */
export class Refusal extends Error {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export function respond(
  status: number,
  type: string,
  body: string | Uint8Array,
  headers?: Readonly<Record<string, string>>,
): Response {
  return new Response(body, {
    status,
    headers: {
      'content-type': type,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...headers,
    },
  });
}

export function respondJson(
  status: number,
  value: unknown,
  headers?: Readonly<Record<string, string>>,
): Response {
  return respond(status, 'application/json', `${JSON.stringify(value)}\n`, headers);
}
