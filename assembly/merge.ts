// Merges fixed markup with data, which it escapes and encodes as UTF-8. This is AssemblyScript:
// `npm run generate` compiles it into src/core/tape/generated/merge.ts.
//
// Writes may run up to OVERRUN bytes past what they mean. The next write covers those, or else they
// lie past the end of the output, so nothing that was in memory before can reach a page.

/** For each escaping rule, 16 bytes: by its low four bits, a character at which to stop. */
export const STOPS: usize = 16;
/** For each character below 64, 8 bytes: its replacement, whose length is in the last byte. */
export const ENTITIES: usize = 128;

/** Pairs of 32-bit numbers: a site's address plus a kind, and then the value's length or the number. */
export const ENTRIES: usize = 1024;
export const MOST_ENTRIES: usize = 8192;

/** The values of those entries, one after another, in UTF-16. */
export const DATA: usize = ENTRIES + 8 * MOST_ENTRIES;
export const MOST_CHARACTERS: usize = 32768;
const OVERRUN: usize = 64;

/** Each has the sizes of its markup before and after the value, in 32 bits each, and then both in UTF-8. */
export const SITES: usize = DATA + 2 * MOST_CHARACTERS + OVERRUN;
export const SITES_END: usize = SITES + 1048576;
export const LARGEST_SITE: usize = 16384;

export const OUTPUT: usize = SITES_END + OVERRUN;
/** An entry that starts before this fits, however much of it needs escaping. */
export const OUTPUT_FULL: usize = OUTPUT + 1048576;
const LONGEST_ENTITY: usize = 6;
export const MEMORY_END: usize =
  OUTPUT_FULL + LARGEST_SITE + LONGEST_ENTITY * MOST_CHARACTERS + OVERRUN;

/** The kinds below these are escaping rules. */
export const INTEGER: u32 = 3;
export const THOUSANDTHS: u32 = 4;
const KIND_BITS: u32 = 7;

const DIGIT_ZERO: u32 = 0x30;
const MINUS: u32 = 0x2d;
const POINT: u32 = 0x2e;
const REPLACEMENT_CHARACTER: u32 = 0xfffd;

let nextEntry: usize = ENTRIES;
let nextCharacter: usize = DATA;

/** Call once the entries and the data are in place. */
export function rewind(): void {
  nextEntry = ENTRIES;
  nextCharacter = DATA;
}

/** Writes entries up to the address `end`, or until the output is full. Gives the output's new end. */
export function merge(end: usize, start: usize): usize {
  let output = start;
  let entry = nextEntry;
  let data = nextCharacter;
  for (; entry < end && output < OUTPUT_FULL; entry += 8) {
    const kind = load<u32>(entry) & KIND_BITS;
    const site = <usize>(load<u32>(entry) & ~KIND_BITS);
    const value = load<u32>(entry, 4);
    const sizeBefore = <usize>load<u32>(site);
    output = inline.always(copy(site + 8, sizeBefore, output));
    if (kind >= INTEGER) {
      // The digits cover this, unless the number is negative.
      store<u8>(output, MINUS);
      output += <usize>(<i32>value < 0);
      const size = <u32>abs(<i32>value);
      output = kind === INTEGER ? writeInteger(size, output) : writeThousandths(size, output);
    } else if (value) {
      const dataEnd = data + 2 * value;
      output = inline.always(writeText(data, dataEnd, v128.load(STOPS + 16 * kind), output));
      data = dataEnd;
    }
    output = inline.always(copy(site + 8 + sizeBefore, load<u32>(site, 4), output));
  }
  nextEntry = entry;
  nextCharacter = data;
  return output;
}

function copy(source: usize, size: usize, output: usize): usize {
  let done: usize = 0;
  do {
    v128.store(output + done, v128.load(source + done));
    v128.store(output + done, v128.load(source + done, 16), 16);
    done += 32;
  } while (done < size);
  return output + size;
}

function writeInteger(whole: u32, output: usize): usize {
  let end = output + 1;
  for (let rest = whole; rest > 9; rest /= 10) end++;
  for (let rest = whole, at = end; at > output; rest /= 10) {
    at--;
    store<u8>(at, DIGIT_ZERO + (rest % 10));
  }
  return end;
}

/** For a number that is not whole. */
function writeThousandths(thousandths: u32, output: usize): usize {
  const point = writeInteger(thousandths / 1000, output);
  // The leading 1 keeps the zeros after it, and the point takes its place.
  let end = writeInteger(1000 + (thousandths % 1000), point);
  store<u8>(point, POINT);
  while (load<u8>(end - 1) === DIGIT_ZERO) end--;
  return end;
}

/** Copies 16 characters at a time, up to each that is not ASCII or is among the `stops`. */
function writeText(start: usize, end: usize, stops: v128, firstOutput: usize): usize {
  let source = start;
  let output = firstOutput;
  do {
    // Narrowing turns a character that is not ASCII into NUL, or into a byte with its top bit set.
    const bytes = i8x16.narrow_i16x8_u(v128.load(source), v128.load(source, 16));
    v128.store(output, bytes);
    const isStop = i8x16.eq(bytes, i8x16.swizzle(stops, v128.and(bytes, i8x16.splat(15))));
    const found = i8x16.bitmask(v128.or(bytes, isStop));
    if (!found && source + 32 < end) {
      source += 32;
      output += 16;
      continue;
    }
    const plain = <usize>ctz(found);
    if (source + 2 * plain >= end) return output + ((end - source) >> 1);
    source += 2 * plain;
    output += plain;
    let code = <u32>load<u16>(source);
    if (code < 0x80) {
      store<u64>(output, load<u64>(ENTITIES + 8 * code));
      output += load<u8>(ENTITIES + 8 * code, 7);
      source += 2;
      continue;
    }
    do {
      source += 2;
      if (inline.always(isSurrogate(code))) {
        const low = source < end ? <u32>load<u16>(source) : 0;
        const isPair = code < 0xdc00 && (low & 0xfc00) === 0xdc00;
        code = isPair ? 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff) : REPLACEMENT_CHARACTER;
        if (isPair) source += 2;
      }
      output = inline.always(writeWide(code, output));
      code = load<u16>(source);
    } while (source < end && code >= 0x80);
  } while (source < end);
  return output;
}

function isSurrogate(code: u32): bool {
  return (code & 0xf800) === 0xd800;
}

/** A byte of UTF-8 that carries the low six bits. */
function continuation(bits: u32): u32 {
  return 0x80 | (bits & 0x3f);
}

function writeWide(code: u32, output: usize): usize {
  const last = inline.always(continuation(code));
  if (code < 0x800) {
    store<u16>(output, 0xc0 | (code >> 6) | (last << 8));
    return output + 2;
  }
  const lastTwo = inline.always(continuation(code >> 6)) | (last << 8);
  if (code < 0x10000) {
    store<u32>(output, 0xe0 | (code >> 12) | (lastTwo << 8));
    return output + 3;
  }
  const lastThree = inline.always(continuation(code >> 12)) | (lastTwo << 8);
  store<u32>(output, 0xf0 | (code >> 18) | (lastThree << 8));
  return output + 4;
}
