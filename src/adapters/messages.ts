// What passes between an adapter and the code that all adapters share.
import type { Bytes, Chunks } from '../stream/render.ts';
import type { Connection } from './connection.ts';

export const HTML_TYPE = 'text/html; charset=utf-8';
export const XML_TYPE = 'application/xml; charset=utf-8';

/** Reads a header, by its name in lower case. */
export type HeaderReader = (name: string) => unknown;

/** What an adapter reads from its framework. */
export interface Incoming<Context> {
  readonly context: Context;
  readonly method: string;
  /** As the client sent it, before any mount shortened it. */
  readonly url: string;
  readonly locals: Readonly<Record<string, unknown>> | null | undefined;
  readonly baseUrl: () => string;
  readonly header: HeaderReader;
  readonly responseHeader: HeaderReader;
  /** Asked for only by a page that waits. */
  connection(): Connection;
  log(error: unknown, what: string): void;
}

export interface Page {
  readonly type: string;
  readonly body: Bytes | Chunks;
  /** Whether the request's headers chose between swaps and document order. */
  readonly isNegotiated?: boolean;
  /** These two replace what the handler set. */
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
}
