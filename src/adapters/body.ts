// Ties a render to its response, so that neither outlives the other.
import type { Bytes, Chunks } from '../stream/render.ts';
import type { Rendering } from '../stream/rendering.ts';
import { afterTurn } from '../stream/session.ts';
import type { Connection } from './connection.ts';

/**
 * Waits for the whole page, or for its first chunk: an error up to there can still be answered.
 * Resolves to nothing if the client has left. With `showLate`, a later error ends the page in good order.
 */
export async function waitForBody(
  rendering: Rendering,
  connection: Connection,
  isStreamed: boolean,
  report: (error: unknown) => void,
  showLate?: (error: unknown) => Bytes,
): Promise<Bytes | Chunks | undefined> {
  let hasLeft = false;
  let onLeft: (() => void) | undefined;
  const leave = (): void => {
    hasLeft = true;
    onLeft?.();
    rendering.abort(new DOMException('Nobody is reading the response', 'AbortError'));
  };
  connection.watchClient(leave);
  let first: Bytes | undefined;
  try {
    if (!isStreamed) return await rendering.whole();
    first = await rendering.next();
  } catch (error) {
    if (hasLeft) return undefined;
    throw error;
  }
  let isShown = false;
  const failLate = async (error: unknown): Promise<Bytes | undefined> => {
    if (isShown) return undefined;
    if (showLate && !hasLeft) {
      isShown = true;
      report(error);
      return showLate(error);
    }
    if (!hasLeft) {
      const isBroken = connection.disconnect();
      report(error);
      if (isBroken && !hasLeft) {
        await new Promise<void>((resolve) => {
          onLeft = resolve;
        });
      }
    }
    // The server lets go first, so that it logs nothing. Any other reader, such as a cache, must fail.
    await new Promise<void>(afterTurn);
    throw error;
  };
  return {
    abort: leave,
    async next() {
      // Asked this late because middleware may change the status after the handler.
      if (first && connection.isBodiless()) return void leave();
      const chunk = first ?? (await rendering.next().catch(failLate));
      first = undefined;
      return chunk;
    },
  };
}
