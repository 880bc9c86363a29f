// Node 20's own decoder reads Windows-1252 as Latin-1, which loses the euro and curly quotes.
import { labelToName, TextDecoder } from '@exodus/bytes/encoding.js';
import sniffEncoding from 'html-encoding-sniffer';
import { fail } from '../core/errors.ts';

/** Decodes by the byte-order mark, then `label`, then a `meta` element, and else as UTF-8. */
export function decodeHtml(bytes: Buffer, label?: string): string {
  if (label && !labelToName(label))
    fail('ENCODING', `--encoding ${label} is unknown to browsers. Try utf-8 or windows-1252.`);
  const encoding = sniffEncoding(bytes, {
    transportLayerEncodingLabel: label,
    defaultEncoding: 'UTF-8',
  });
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return fail(
      'ENCODING',
      `The input cannot be read as ${encoding}. Name its encoding, as in --encoding windows-1252.`,
    );
  }
}
