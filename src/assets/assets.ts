// Apart from `loadAssets`, so that an adapter's types lead to no types of Vite's.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Printed } from '../core/markup.ts';
import type { GlobalAttributes, LinkAttributes, ScriptAttributes } from '../tags/generated/html.ts';

export interface TagOptions {
  /** Each tag gets them, but `media` goes only on entries that are style sheets, and `async` only on scripts. */
  readonly attributes?:
    | (GlobalAttributes &
        Pick<
          LinkAttributes,
          'blocking' | 'crossorigin' | 'fetchpriority' | 'media' | 'referrerpolicy'
        > &
        Pick<ScriptAttributes, 'async'>)
    | undefined;
}

/** A name is a file's path from Vite's root, such as `client/main.ts`. */
export interface Assets {
  /** Prints the tags that load these entries and what they import, each once in a page. */
  tags(...entries: string[]): Printed;
  tags(...given: [...entries: string[], options: TagOptions]): Printed;
  /** Gives a file's address. */
  url(file: string): string;
  /** Answers a request for an asset, and says whether it was one. An adapter's option `assets` calls it. */
  serve(request: IncomingMessage, response: ServerResponse, url?: string): boolean;
  /** Stops Vite's server, if it runs. */
  close(): Promise<void>;
}
