// Writes most numbers digit by digit, as `String` would spell them, with no string made.
import { out } from '../state.ts';
import { scratch, scratchView } from './buffer.ts';
import { escapeAt, VERBATIM } from './escape.ts';
import { FULL } from './limits.ts';

// Local constants, unlike imports, are folded into optimised code.
const bytes = scratch;
const view = scratchView;
const full = FULL;
const state = out;
const [MINUS, POINT, ZERO] = [45, 46, 48];

const digitPairs = /* @__PURE__ */ Uint16Array.from(
  { length: 100 },
  (_, pair) => 0x3030 + (((pair / 10) | 0) << 8) + (pair % 10),
);

/** For a whole number of up to nine digits. */
function digitsAt(start: number, whole: number): number {
  let rest = whole | 0;
  let end = start + 1;
  for (let limit = 10; limit <= rest; limit *= 10) end++;
  let pos = end;
  // Two digits at a time, which halves the divisions.
  for (; rest > 9; pos -= 2) {
    const higher = (rest / 100) | 0;
    view.setUint16(pos - 2, digitPairs[rest - higher * 100] as number);
    rest = higher;
  }
  if (pos > start) bytes[start] = ZERO + rest;
  return end;
}

/** Prices and shares. No two decimals this short are the same double, so this one is the shortest. */
function decimalAt(start: number, value: number): number {
  const size = Math.abs(value);
  const thousandths = Math.round(size * 1000);
  if (!(size < 1e6) || thousandths / 1000 !== size || start > full)
    return escapeAt(start, `${value}`, VERBATIM);
  bytes[start] = MINUS;
  const whole = Math.floor(size) | 0;
  const point = digitsAt(value < 0 ? start + 1 : start, whole);
  const fraction = (thousandths | 0) - whole * 1000;
  if (fraction === 0) return point;
  // The leading 1 keeps the zeros after it, and the point takes its place.
  let end = digitsAt(point, 1000 + fraction);
  bytes[point] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  return end;
}

export function numberAt(start: number, value: number): number {
  const isSmallWhole = (value | 0) === value && value >= 0 && value < 1e9;
  return isSmallWhole && start <= full ? digitsAt(start, value) : decimalAt(start, value);
}

export function writeNumber(value: number): void {
  state.pos = numberAt(state.pos, value);
}
