import { requireKeys } from '../core/elements/options.ts';
import { type Bytes, readText } from '../core/tape/read.ts';
import type { Content } from '../core/types.ts';
import { Rendering } from './rendering.ts';
import { ASYNC_RENDER_OPTIONS, type AsyncRenderOptions } from './session.ts';

/** Resolves to the whole page. Its waits run at the same time. */
export async function renderAsync(content: Content, options?: AsyncRenderOptions): Promise<string> {
  requireKeys('renderAsync()', options, ASYNC_RENDER_OPTIONS);
  const rendering = new Rendering(content, options, readText);
  return rendering.finished ?? (await rendering.whole());
}

export type { Bytes };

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
        if (chunk) controller.enqueue(chunk);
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
