import type { Page } from './page.ts';

/** A page's body as frameworks built on `node:http` take it, without a copy. */
export function nodeBody({ body }: Page): Buffer {
  return Buffer.from(body.buffer, body.byteOffset, body.length);
}
