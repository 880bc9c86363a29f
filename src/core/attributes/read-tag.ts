// Reads an open tag back from the output. Its values are escaped, so only its ends hold `<` or `>`.
import { offset, peek } from '../output/buffer.ts';
import { decode } from '../output/decode.ts';
import { unescapeOwn } from '../output/escape.ts';
import { out } from '../state.ts';

const [LESS_THAN, GREATER_THAN] = [60, 62];

export interface ReadTag {
  readonly name: string;
  /** Offset of the closing `>`. */
  readonly end: number;
  readonly attributes: readonly (readonly [name: string, text: string | true])[];
}

export function readTag(start: number): ReadTag {
  let bytes: Uint8Array;
  let length: number;
  let window = 256;
  do {
    bytes = peek(start, Math.min(start + window, offset()));
    length = bytes.indexOf(GREATER_THAN);
    window *= 4;
  } while (length < 0 && start + bytes.length < offset());
  const tag = decode(bytes.subarray(1, length));
  return {
    name: tag.split(' ', 1)[0] as string,
    end: start + length,
    attributes: Array.from(tag.matchAll(/ ([^ =]+)(?:="([^"]*)")?/g), ([, name = '', text]) => [
      name,
      text === undefined || unescapeOwn(text),
    ]),
  };
}

/** Where the open tag that holds an offset starts. */
export function tagStartBefore(inside: number): number {
  for (let window = 256; ; window *= 4) {
    const from = Math.max(inside - window, out.origin);
    const found = peek(from, inside).lastIndexOf(LESS_THAN);
    if (found >= 0 || from === out.origin) return from + found;
  }
}
