import { isUtf8 } from 'node:buffer';
// Node 20's own decoder reads Windows-1252 as Latin-1, which loses the euro and curly quotes.
import { labelToName, legacyHookDecode } from '@exodus/bytes/encoding.js';
import sniffEncoding from 'html-encoding-sniffer';
import { fail } from '../core/errors.ts';

export interface Decoded {
  readonly text: string;
  /** Set when the file does not say, and is not UTF-8. */
  readonly guess: string | undefined;
}

const UNDECLARED = 'x-undeclared';

/** A browser starts again when it meets a declaration past the first 1,024 bytes. */
function declaredLate(bytes: Buffer): string {
  const head = bytes
    .toString('latin1')
    .replace(/<!--[\s\S]*?-->|<script[\s\S]*?<\/script/gi, '')
    .split(/<body/i)[0];
  for (const [meta] of head?.matchAll(/<meta\s[^>]{0,900}>/gi) ?? []) {
    const found = sniffEncoding(Buffer.from(meta, 'latin1'), { defaultEncoding: UNDECLARED });
    if (found !== UNDECLARED) return found;
  }
  return UNDECLARED;
}

/** Decodes as a browser reads a file: by its byte-order mark, then `label`, then its `meta`. */
export function decodeHtml(bytes: Buffer, label?: string): Decoded {
  if (label && !labelToName(label))
    fail('ENCODING', `"${label}" is no encoding that a browser knows. Try utf-8 or windows-1252.`);
  const early = sniffEncoding(bytes, {
    transportLayerEncodingLabel: label,
    defaultEncoding: UNDECLARED,
  });
  const declared = early === UNDECLARED ? declaredLate(bytes) : early;
  if (declared === UNDECLARED && bytes.subarray(0, 2).includes(0)) {
    fail(
      'ENCODING',
      'This looks like UTF-16 with no byte-order mark. Say so with --encoding utf-16le or utf-16be.',
    );
  }
  const guess = declared === UNDECLARED && !isUtf8(bytes) ? 'windows-1252' : undefined;
  const encoding = declared === UNDECLARED ? (guess ?? 'utf-8') : declared;
  return { text: legacyHookDecode(bytes, encoding.toLowerCase()), guess };
}
