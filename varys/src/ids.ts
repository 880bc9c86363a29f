import { randomUUID } from 'node:crypto';

let lastTime = 0;
let sequence = 0;

/** Sorts before every id made from `time` on, and after every earlier one. */
export function idPrefixAt(time: number): string {
  const hex = Math.max(0, time).toString(16).padStart(12, '0');
  return `${hex.slice(0, 8)}-${hex.slice(8)}`;
}

/**
 * A version 7 UUID whose counter keeps one millisecond's ids in order. Its random part comes from
 * Node's pool: asking the system for each id would cost more than a trivial check.
 */
export function idAt(time: number): string {
  sequence = time === lastTime ? (sequence + 1) & 0xfff : 0;
  lastTime = time;
  return `${idPrefixAt(time)}-${(0x7000 | sequence).toString(16)}${randomUUID().slice(18)}`;
}
