import { g, svg, text } from 'caribou/svg';
import { formatFigure } from '../result.ts';
import type { Point, Range, Series } from '../uptime/types.ts';
import { ticksIn } from './ticks.ts';
import { scaleFor } from './units.ts';

/** The style sheet shows one of these sets of ticks. */
const MOST_TICKS = { wide: 8, slim: 5 };
/** A label nearer to an end than this would stick out. */
const MARGIN = 0.035;
/** How many times the usual values something must be, to be left off the scale. */
const FLATTENING = 5;

/** How far along the range a time is, from 0 to 1. */
export function placeIn({ from, to }: Range, time: number): number {
  return Math.min(1, Math.max(0, (time - from) / (to - from)));
}

export function timeAxis(range: Range): void {
  svg({ class: 'times', 'aria-hidden': 'true' }, () => {
    for (const [width, most] of Object.entries(MOST_TICKS))
      g({ class: width }, () => {
        for (const { time, label } of ticksIn(range, most)) {
          const place = placeIn(range, time);
          if (place > MARGIN && place < 1 - MARGIN)
            text({ x: `${(100 * place).toFixed(2)}%`, y: 14 }, label);
        }
      });
  });
}

export interface ValueAxis {
  readonly low: number;
  readonly high: number;
  /** Evenly spaced, from the top down. */
  readonly labels: readonly string[];
}

/** Above this, a value would flatten the rest: five times what all but a twentieth stay within. */
function ceilingOf(points: readonly Point[]): number {
  const means = points.map(({ mean }) => mean).sort((left, right) => left - right);
  if (means.length < 4) return Infinity;
  const usual = means.slice(-1 - Math.ceil(means.length / 20)).find((mean) => mean > 0);
  return FLATTENING * (usual ?? Infinity);
}

/** Round steps that hold every value and limit that would not flatten the line. */
export function valueAxis({ figure: { min, max, warn, fail, unit }, points }: Series): ValueAxis {
  const ceiling = typeof max === 'number' ? Infinity : ceilingOf(points);
  const top = Math.max(
    ...points.flatMap(({ mean, max }) => [mean, max].filter((each) => each <= ceiling)),
  );
  const limits = [warn, fail].filter((each): each is number => !!each && each <= FLATTENING * top);
  const lowest = Math.min(min ?? 0, ...points.map((point) => point.min));
  const highest = Math.max(top, ...(typeof max === 'number' ? [max] : [0, ...limits]));
  const scale = scaleFor(Math.max(highest, -lowest), unit);
  const least = (highest / 4 - lowest / 4) / scale.size || 0.25;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 2.5, 5].find((each) => each * power >= least) ?? 10);
  const first = Math.floor(lowest / scale.size / step);
  const count = Math.min(6, Math.ceil(highest / scale.size / step) - first) || 1;
  return {
    low: first * step * scale.size,
    high: (first + count) * step * scale.size,
    labels: Array.from({ length: count + 1 }, (_, index) =>
      formatFigure({ value: (first + count - index) * step, unit: scale.unit }),
    ),
  };
}
