import { requireKeys } from '../core/elements/options.ts';
import { decode } from '../core/output/primitives.ts';
import type { Content } from '../core/types.ts';
import type { Bytes } from './parts.ts';
import { Rendering } from './rendering.ts';
import { ASYNC_RENDER_OPTIONS, type AsyncRenderOptions } from './session.ts';

/** Resolves to the whole page. Its waits run at the same time. */
export async function renderAsync(content: Content, options?: AsyncRenderOptions): Promise<string> {
  requireKeys('renderAsync()', options, ASYNC_RENDER_OPTIONS);
  const rendering = new Rendering(content, options, 'text');
  return rendering.text ?? decode(rendering.finished ?? (await rendering.whole()));
}

export interface Chunks {
  next(): Promise<Bytes | undefined>;
  abort(reason: unknown): void;
}

/** A stream that asks for a chunk only when its reader does. */
export function streamOf(chunks: Chunks): ReadableStream<Bytes> {
  let isCancelled = false;
  return new ReadableStream(
    {
      async pull(controller) {
        const chunk = await chunks.next();
        if (isCancelled) return;
        // The reader may transfer a chunk that a cache entry is yet to be made from.
        if (chunk) controller.enqueue(chunk.slice());
        else controller.close();
      },
      cancel(reason) {
        isCancelled = true;
        chunks.abort(reason);
      },
    },
    { highWaterMark: 0 },
  );
}

/** Streams the page, sending all that it can before each wait. Every failure errors the stream. */
export function renderStream(
  content: Content,
  options?: AsyncRenderOptions,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  try {
    requireKeys('renderStream()', options, ASYNC_RENDER_OPTIONS);
    return streamOf(new Rendering(content, options));
  } catch (error) {
    return new ReadableStream({ start: (controller) => controller.error(error) });
  }
}
