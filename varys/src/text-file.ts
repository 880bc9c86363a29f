// Configuration and check files, as editors on any system save them.
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { messageOf, VarysError } from './errors.ts';

const LARGEST_MIB = 64;

/** By a file's first four bytes: a byte-order mark, or the zeros of an ASCII character. */
const WIDE_ENCODINGS: readonly (readonly [start: RegExp, encoding: string])[] = [
  [/^(?:fffe0000|0000feff|..000000|000000..)/, 'utf-32'],
  [/^(?:feff|00)/, 'utf-16be'],
  [/^(?:fffe|..00)/, 'utf-16le'],
];

function bytesOf(file: string): Buffer {
  let reason = `it is larger than the limit of ${LARGEST_MIB} MiB`;
  try {
    if (statSync(file).size <= LARGEST_MIB * 2 ** 20) return readFileSync(file);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    reason = isMissing ? 'there is no such file' : messageOf(error);
  }
  throw new VarysError(`Cannot read ${file}: ${reason}.`);
}

function firstInvalidLine(bytes: Buffer): number {
  let line = 1;
  for (let start = 0; ; line++) {
    const end = bytes.indexOf('\n', start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}

function decode(bytes: Buffer, file: string): string {
  const start = bytes.toString('hex', 0, 4);
  const encoding = WIDE_ENCODINGS.find(([pattern]) => pattern.test(start))?.[1] ?? 'utf-8';
  if (encoding === 'utf-32') throw new VarysError(`${file} is in UTF-32. Save it as UTF-8.`);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A guess at a code page could garble a password without a word.
    const problem =
      encoding === 'utf-8'
        ? `${file}:${firstInvalidLine(bytes)} is not valid UTF-8; its encoding looks like a legacy code page such as Windows-1252`
        : `${file} starts as UTF-16 but is not valid UTF-16`;
    throw new VarysError(`${problem}. Save it as UTF-8.`);
  }
}

/** A file's text, from UTF-8 or UTF-16, with no byte-order mark and `\n` for every line ending. */
export function readTextFile(file: string): string {
  return decode(bytesOf(file), file)
    .replace(/^\ufeff+/, '')
    .replace(
      /(\r+)(\n?)/g,
      (_, returns: string, feed: string) => feed || '\n'.repeat(returns.length),
    );
}

/** `file:line:column` of an offset in the file's text. */
export function placeIn(file: string, text: string, offset: number): string {
  const before = text.slice(0, offset);
  return `${file}:${before.split('\n').length}:${before.length - before.lastIndexOf('\n')}`;
}
