import { isAscii, isUtf8 } from 'node:buffer';
// Node 20's own decoder reads Windows-1252 as Latin-1, which loses the euro and curly quotes.
import {
  getBOMEncoding,
  labelToName,
  legacyHookDecode,
  TextDecoder,
} from '@exodus/bytes/encoding.js';
import sniffEncoding from 'html-encoding-sniffer';
import { fail } from '../core/errors.ts';
import { XML_ENCODING } from './declarations.ts';
import { lineAt } from './notes.ts';

export interface Decoded {
  readonly text: string;
  /** Each guess that was made, and each loss. */
  readonly notes: readonly string[];
}

const UNDECLARED = 'x-undeclared';
const IF_WRONG = 'If that is wrong, use --encoding.';
/** In bytes read as Latin-1: a character of UTF-8 beyond ASCII, or else a stray byte. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** A browser starts again when it meets a declaration past the first 1,024 bytes. */
function declaredLate(bytes: Buffer): string {
  const head = bytes
    .toString('latin1')
    .replace(/<!--.*?(?:-->|$)|<script.*?(?:<\/script|$)/gis, '')
    .split(/<body/i, 1)[0];
  for (const [meta] of head?.matchAll(/<meta\s[^<>]{0,900}>/gi) ?? []) {
    const found = sniffEncoding(Buffer.from(meta, 'latin1'), { defaultEncoding: UNDECLARED });
    if (found !== UNDECLARED) return found;
  }
  return UNDECLARED;
}

function declaredInXml(bytes: Buffer): string {
  const name = labelToName(XML_ENCODING.exec(bytes.toString('latin1', 0, 1024))?.[2] ?? '');
  // A declaration that can be read as ASCII is not in UTF-16.
  return name?.startsWith('UTF-16') ? 'UTF-8' : (name ?? UNDECLARED);
}

function encodingOf(bytes: Buffer, label: string | undefined): string {
  if (label && !labelToName(label))
    fail('ENCODING', `"${label}" is no encoding that a browser knows. Try utf-8 or windows-1252.`);
  if (/^(?:fffe0000|0000feff)$/.test(bytes.toString('hex', 0, 4)))
    fail('ENCODING', 'This is UTF-32, which browsers do not read. Save it as UTF-8.');
  let declared = sniffEncoding(bytes, {
    transportLayerEncodingLabel: label,
    defaultEncoding: UNDECLARED,
  });
  if (declared === UNDECLARED) declared = declaredInXml(bytes);
  if (declared === UNDECLARED) declared = declaredLate(bytes);
  if (declared === 'replacement')
    fail(
      'ENCODING',
      'Browsers refuse the encoding of this file. Save it as UTF-8, and use --encoding utf-8.',
    );
  if (declared === UNDECLARED && bytes.subarray(0, 2).includes(0)) {
    fail(
      'ENCODING',
      'This looks like UTF-16 with no byte-order mark. Say so with --encoding utf-16le or utf-16be.',
    );
  }
  return declared;
}

/** Broken UTF-8 mostly has text pasted in from a legacy file, which U+FFFD would lose. */
function decodeBrokenUtf8(bytes: Buffer, isDeclared: boolean): Decoded {
  const binary = bytes.toString('latin1');
  let [whole, strays, firstStray] = [0, 0, 0];
  const legacy = (byte: string): string =>
    legacyHookDecode(Buffer.from(byte, 'latin1'), 'windows-1252');
  const mended = binary.replace(BEYOND_ASCII, (found, offset: number) => {
    if (found.length > 1) {
      whole++;
      return found;
    }
    if (!strays++) firstStray = offset;
    return Buffer.from(legacy(found)).toString('latin1');
  });
  if (!isDeclared && strays > whole) {
    const notes = [`the HTML declares no encoding, and was read as windows-1252. ${IF_WRONG}`];
    return { text: legacy(binary), notes };
  }
  const which = strays > 1 ? `${strays} bytes, the first` : 'a byte';
  return {
    text: legacyHookDecode(Buffer.from(mended, 'latin1'), 'utf-8'),
    notes: [
      `the HTML is UTF-8 but for ${which} on line ${lineAt(binary, firstStray)}, which was read as windows-1252. ${IF_WRONG}`,
    ],
  };
}

function isValidIn(encoding: string, bytes: Buffer): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function decodeAs(encoding: string, bytes: Buffer): Decoded {
  const text = legacyHookDecode(bytes, encoding.toLowerCase());
  if (!text.includes('\ufffd') || isValidIn(encoding, bytes)) return { text, notes: [] };
  const line = lineAt(text, text.indexOf('\ufffd'));
  return {
    text,
    notes: [`bytes that are not ${encoding} became U+FFFD, first on line ${line}. ${IF_WRONG}`],
  };
}

/** Decodes as a browser reads a file: by its byte-order mark, then `label`, then its declaration. */
export function decodeHtml(bytes: Buffer, label?: string): Decoded {
  const declared = encodingOf(bytes, label);
  const encoding = declared === UNDECLARED ? 'UTF-8' : declared;
  const { text, notes } =
    encoding === 'UTF-8' && !isUtf8(bytes)
      ? decodeBrokenUtf8(bytes, declared !== UNDECLARED)
      : decodeAs(encoding, bytes);
  const doubts = [...notes];
  if (label && getBOMEncoding(bytes) && labelToName(label) !== encoding)
    doubts.push(`the byte-order mark says ${encoding}, so --encoding was not used.`);
  if (!label && !encoding.startsWith('UTF') && !isAscii(bytes) && isUtf8(bytes))
    doubts.push(
      `the HTML was read as ${encoding}, as it declares, but looks like UTF-8. If it is, use --encoding utf-8.`,
    );
  if (declared === UNDECLARED && text.includes('\x1b$B'))
    doubts.push('the HTML looks like ISO-2022-JP. If it is, use --encoding iso-2022-jp.');
  if (text.includes('\0'))
    doubts.push(
      `NUL is dropped or becomes U+FFFD, first on line ${lineAt(text, text.indexOf('\0'))}.`,
    );
  return { text, notes: doubts };
}
