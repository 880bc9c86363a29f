import type { Share } from './types.ts';

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** In its two largest units, such as `1 h 5 min`. */
export function formatLength(ms: number): string {
  const seconds = Math.round(ms / 1000);
  const counts = UNITS.map(([unit, size], index) => ({
    unit,
    count: Math.floor((seconds % (UNITS[index - 1]?.[1] ?? Number.POSITIVE_INFINITY)) / size),
  }));
  const largest = counts.findIndex(({ count }) => count);
  if (largest < 0) return '0 s';
  const shown = counts.slice(largest, largest + 2).filter(({ count }) => count);
  return shown.map(({ unit, count }) => `${count} ${unit}`).join(' ');
}

/** Rounded down, so that 100% means no outage at all. */
export function formatShare({ up_ms, down_ms, ratio }: Share): string {
  return ratio === null ? 'unknown' : `${Math.floor((up_ms * 10_000) / (up_ms + down_ms)) / 100}%`;
}
