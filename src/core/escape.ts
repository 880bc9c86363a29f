import { checkSize, encoder, FULL, offset, SCRATCH_SIZE, scratch, spill } from './buffer.ts';
import { out } from './state.ts';

// Local constants, unlike imports, are folded into optimised code.
const bytes = scratch;
const full = FULL;
const state = out;

// Escaping rules, one bit each.
export const VERBATIM: number = 1;
export const TEXT: number = 2;
export const ATTRIBUTE: number = 4;
export const XML_TEXT: number = 8;
export const XML_ATTRIBUTE: number = 16;
const XML_RULES = XML_TEXT | XML_ATTRIBUTE;
const ESCAPING_RULES = TEXT | ATTRIBUTE | XML_RULES;

/** Each character that some rule replaces: its entity, and the rules that use it. */
const ENTITIES: Record<string, [entity: string, rules: number]> = {
  '&': ['&amp;', ESCAPING_RULES],
  '<': ['&lt;', ESCAPING_RULES],
  '>': ['&gt;', ESCAPING_RULES],
  '"': ['&quot;', ATTRIBUTE | XML_ATTRIBUTE],
  '\t': ['&#9;', XML_ATTRIBUTE],
  '\n': ['&#10;', XML_ATTRIBUTE],
  '\r': ['&#13;', XML_RULES],
};

/** By ASCII code, the rules that replace it: with its entity if it has one, else with U+FFFD. */
const rulesByCode = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  code ? (ENTITIES[String.fromCharCode(code)]?.[1] ?? (code < 32 ? XML_RULES : 0)) : 255,
);
const entityByCode = /* @__PURE__ */ Array.from(
  { length: 64 },
  (_, code) => ENTITIES[String.fromCharCode(code)]?.[0] ?? '',
);
const charactersByRule: string[][] = [];

/** Up to this length a loop beats the fixed cost of calling the native encoder. */
const SHORT = 48;
const LOOP_RUN = 1024;
const NATIVE_RUN = 8192;

/** Escapes and encodes in one pass. NUL and lone surrogates become U+FFFD under every rule. */
export function writeEscaped(text: string, rule: number): void {
  const length = text.length;
  if (length > SHORT) {
    writeLong(text, rule);
    return;
  }
  let pos = state.pos;
  if (pos > full) pos = spill();
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code > 127 || (rulesByCode[code] as number) & rule) {
      pos = encodeRun(text, index, length, pos, rule);
      break;
    }
    bytes[pos++] = code;
  }
  state.pos = pos;
}

export function writeVerbatim(html: string): void {
  writeEscaped(html, VERBATIM);
}

/** Reverses the attribute rules, for text that this module wrote. */
export function unescapeOwn(text: string): string {
  return text.replace(/&[#\w]+;/g, (entity) => String.fromCharCode(entityByCode.indexOf(entity)));
}

function encodeRun(text: string, from: number, to: number, start: number, rule: number): number {
  let pos = start;
  for (let index = from; index < to; index++) {
    let code = text.charCodeAt(index);
    if (code < 128) {
      if (!((rulesByCode[code] as number) & rule)) {
        bytes[pos++] = code;
        continue;
      }
      const entity = entityByCode[code] as string;
      for (let at = 0; at < entity.length; at++) bytes[pos++] = entity.charCodeAt(at);
      if (entity) continue;
      code = 0xfffd;
    } else if (code < 0x800) {
      bytes[pos++] = 0xc0 | (code >> 6);
      bytes[pos++] = 0x80 | (code & 63);
      continue;
    } else if (code >= 0xd800) {
      code = text.codePointAt(index) as number;
      if (code > 0xffff) {
        bytes[pos++] = 0xf0 | (code >> 18);
        bytes[pos++] = 0x80 | ((code >> 12) & 63);
        bytes[pos++] = 0x80 | ((code >> 6) & 63);
        bytes[pos++] = 0x80 | (code & 63);
        index++;
        continue;
      }
      if (code < 0xe000 || (code > 0xfffd && rule & XML_RULES)) code = 0xfffd;
    }
    bytes[pos++] = 0xe0 | (code >> 12);
    bytes[pos++] = 0x80 | ((code >> 6) & 63);
    bytes[pos++] = 0x80 | (code & 63);
  }
  return pos;
}

/** Where a run from `from` should stop, without splitting a surrogate pair. */
function runEnd(text: string, from: number, to: number, most: number): number {
  const end = from + most;
  return end >= to ? to : (text.codePointAt(end - 1) as number) > 0xffff ? end - 1 : end;
}

function writeByLoop(text: string, start: number, to: number, rule: number): void {
  for (let from = start; from < to; ) {
    const end = runEnd(text, from, to, LOOP_RUN);
    state.pos = encodeRun(text, from, end, state.pos > full ? spill() : state.pos, rule);
    from = end;
  }
}

function writeNatively(text: string, start: number, to: number): void {
  for (let from = start; from < to; ) {
    const end = runEnd(text, from, to, NATIVE_RUN);
    if (state.pos > full || state.pos + 3 * (end - from) > SCRATCH_SIZE - 8) spill();
    const { written } = encoder.encodeInto(text.slice(from, end), bytes.subarray(state.pos));
    state.pos += written;
    from = end;
  }
}

/** Finds the few characters to replace with native scans, and encodes the rest natively. */
function writeLong(text: string, rule: number): void {
  const length = text.length;
  if (length > NATIVE_RUN) checkSize(offset() - state.origin + length);
  // Scans of two-byte strings are slow, and XML has too many characters to scan for.
  if (rule & XML_RULES || (text.charCodeAt(0) | text.charCodeAt(length >> 1)) > 255) {
    writeByLoop(text, 0, length, rule);
    return;
  }
  charactersByRule[rule] ??= ['\0', ...Object.keys(ENTITIES)].filter(
    (character) => (rulesByCode[character.charCodeAt(0)] as number) & rule,
  );
  const characters = charactersByRule[rule];
  for (let which = 0; which < characters.length; which++) nextIndexes[which] = -1;
  for (let from = 0; from < length; ) {
    let special = length;
    for (let which = 0; which < characters.length; which++) {
      let next = nextIndexes[which] as number;
      if (next < from) {
        next = text.indexOf(characters[which] as string, from);
        if (next < 0) next = length;
        nextIndexes[which] = next;
      }
      if (next < special) special = next;
    }
    let end: number;
    if (special - from > SHORT) {
      writeNatively(text, from, special);
      from = special;
      end = Math.min(special + 1, length);
    } else {
      // Text dense with markup is quicker in the loop than between scans.
      end = runEnd(text, from, length, SHORT + 2);
    }
    writeByLoop(text, from, end, rule);
    from = end;
  }
}

const nextIndexes = /* @__PURE__ */ new Int32Array(8);
