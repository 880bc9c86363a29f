// Figures in the unit that suits their size: 48213504 B reads as 45.98 MiB.
import { formatFigure } from '../result.ts';

type Ladder = readonly (readonly [unit: string, size: number])[];

const powers = (base: number, units: readonly string[]): Ladder =>
  units.map((unit, index) => [unit, base ** index]);

// A figure climbs the first of these that has its unit.
const LADDERS: readonly Ladder[] = [
  powers(1024, ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB']),
  powers(1000, ['B', 'kB', 'MB', 'GB', 'TB', 'PB']),
  [...powers(1000, ['ns', 'µs', 'ms', 's']), ['min', 60e9], ['h', 3600e9], ['d', 86_400e9]],
];
const COUNTS = powers(1000, ['', 'k', 'M', 'G', 'T']);
const SPELLINGS = new Map([
  ['bytes', 'B'],
  ['KB', 'kB'],
  ['us', 'µs'],
  ['seconds', 's'],
  ['days', 'd'],
]);

export interface Scale {
  readonly unit: string;
  /** How many of the figure's own unit make one of this. */
  readonly size: number;
}

export function scaleFor(value: number, given = ''): Scale {
  const [unit, magnitude] = [SPELLINGS.get(given) ?? given, Math.abs(value)];
  const ladder =
    !unit && magnitude >= 100_000
      ? COUNTS
      : LADDERS.find((each) => each.some(([name]) => name === unit));
  const own = ladder?.find(([name]) => name === unit)?.[1];
  const step = own && ladder?.findLast(([, size]) => magnitude * own >= size);
  return own && step ? { unit: step[0], size: step[1] / own } : { unit, size: 1 };
}

export function formatScaled(value: number, given?: string): string {
  const { unit, size } = scaleFor(value, given);
  return formatFigure({ value: value / size, unit });
}
