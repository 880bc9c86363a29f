// What the frameworks built on node:http share.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { Incoming, Page } from './page.ts';

export function connectionOf(
  response: ServerResponse,
): Pick<Incoming<unknown>, 'watchClient' | 'disconnect'> {
  return {
    watchClient(leave) {
      if (response.destroyed) leave();
      else response.once('close', leave);
    },
    disconnect: () => !!response.destroy(),
  };
}

/** A page's body as a buffer, without a copy, or as a stream. */
export function nodeBody({ body }: Page): Buffer | Readable {
  if (body instanceof Uint8Array) return Buffer.from(body.buffer, body.byteOffset, body.length);
  return new Readable({
    read() {
      body.next().then(
        (chunk) => this.push(chunk ?? null),
        (error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      body.abort(error);
      done(error);
    },
  });
}
