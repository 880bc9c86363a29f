// Configuration, users and check files, as editors on any system save them.
import { readFileSync, statSync } from 'node:fs';
import { messageOf, VarysError } from './errors.ts';

const LARGEST_MIB = 64;
const BYTE_ORDER_MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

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

export function markedEncodingOf(bytes: Buffer): string {
  return BYTE_ORDER_MARKS[bytes.toString('hex', 0, 2)] ?? 'utf-8';
}

/** A file's text, in UTF-8 or as its byte-order mark says, with `\n` for every line ending. */
export function readTextFile(file: string): string {
  const bytes = bytesOf(file);
  const encoding = markedEncodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // UTF-32, and UTF-16 with no mark, decode without an error to text that starts with a NUL.
    if (!text.slice(0, 2).includes('\0')) return text.replace(/\r\n?/g, '\n');
  } catch {}
  throw new VarysError(`${file} is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`);
}

/** `file:line:column` of an offset in the file's text. */
export function placeIn(file: string, text: string, offset: number): string {
  const before = text.slice(0, offset);
  return `${file}:${before.split('\n').length}:${before.length - before.lastIndexOf('\n')}`;
}
