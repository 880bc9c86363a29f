import { readFileSync, statSync } from 'node:fs';
import { CaribouError, fail } from '../core/errors.ts';
import type { Source } from '../syntax/location.ts';

export const LARGEST_FILE: number = 64 * 2 ** 20;

const BYTE_ORDER_MARKS: Record<string, string> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };

export function isUtf16(bytes: Uint8Array | undefined): boolean {
  return `${bytes?.subarray(0, 2).join()}` in BYTE_ORDER_MARKS;
}

/** Text as editors save it: in UTF-8 or as its byte-order mark says, with any line ending. */
export function decodeText(bytes: Uint8Array, file: string): Source {
  const encoding = BYTE_ORDER_MARKS[bytes.subarray(0, 2).join()] ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // UTF-32, and UTF-16 with no mark, decode without an error to text that starts with a NUL.
    if (!text.slice(0, 2).includes('\0')) return { file, text: text.replace(/\r\n?/g, '\n') };
  } catch {}
  return fail('ENCODING', `${file} is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`);
}

export function readBytes(file: string): Buffer {
  try {
    if (statSync(file).size <= LARGEST_FILE) return readFileSync(file);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file' : message;
    throw new CaribouError('UNREADABLE', `Cannot read ${file}: ${reason}.`, { cause });
  }
  return fail('UNREADABLE', `Cannot read ${file}: it is larger than the limit of 64 MiB.`);
}

export function readText(file: string): Source {
  return decodeText(readBytes(file), file);
}
