// Figures, summed up by steps of time.
import { type Figure, figuresOf, isFailure, isUnanswered, type Result } from '../result.ts';
import type { Point, Range, Series, SeriesQuery } from './types.ts';
import { lifeOf } from './verdicts.ts';

const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
const SHORT_STEPS = [1000, 10_000, 30_000, ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE)];

/** Stands for a failure that gave no figure, at which every line breaks. */
const HOLE: Figure = { name: '', unit: 'hole', value: 0 };

/** A tuple, since many are stored. */
type Bucket = [
  first: number,
  last: number,
  staleAt: number,
  count: number,
  mean: number,
  min: number,
  max: number,
];

/** One figure's values, and the reading of it that was made last. */
export interface Readings {
  readonly figure: Figure;
  readonly buckets: readonly Bucket[];
}

export function readingsOf(result: Result, staleAfter: number): Readings[] {
  const [life, figures] = [lifeOf(result, staleAfter), figuresOf(result)];
  if (!life || !Array.isArray(figures)) return [];
  const [time, staleAt] = life;
  // Results of Varys 0.2 hold a time even where nothing answered.
  const isTimeOfNone = isUnanswered(result.info);
  const read = figures.filter(
    (figure) => Number.isFinite(figure?.value) && !(isTimeOfNone && figure.name === 'time'),
  );
  return (!read.length && isFailure(result.status) ? [HOLE] : read).map((figure) => ({
    figure,
    buckets: [[time, time, staleAt, 1, figure.value, figure.value, figure.value]],
  }));
}

function joinBuckets(one: Bucket, other: Bucket): Bucket {
  const count = one[3] + other[3];
  return [
    Math.min(one[0], other[0]),
    Math.max(one[1], other[1]),
    Math.max(one[2], other[2]),
    count,
    one[4] + (other[4] / count - one[4] / count) * other[3],
    Math.min(one[5], other[5]),
    Math.max(one[6], other[6]),
  ];
}

/** One entry a figure and one bucket a step, from parts given oldest first. */
export function joinReadings(parts: readonly Readings[], step: number, range?: Range): Readings[] {
  const joined = new Map<string, { figure: Figure; steps: Map<number, Bucket> }>();
  for (const { figure, buckets } of parts) {
    const key = `${figure.name}\n${figure.unit ?? ''}`;
    const steps = joined.get(key)?.steps ?? new Map<number, Bucket>();
    joined.set(key, { figure, steps });
    for (const bucket of buckets) {
      if (range && (bucket[0] < range.from || bucket[0] >= range.to)) continue;
      const index = Math.floor(bucket[0] / step);
      const other = steps.get(index);
      steps.set(index, other ? joinBuckets(other, bucket) : bucket);
    }
  }
  return [...joined.values()].map(({ figure, steps }) => ({
    figure,
    buckets: [...steps.values()],
  }));
}

export interface Steps extends Range {
  readonly step: number;
}

/** The range, widened to whole steps of a round length. */
export function stepsOf({ from, to, points }: SeriesQuery): Steps {
  const least = (to - from) / Math.max(1, points - 1);
  const step = SHORT_STEPS.find((each) => each >= least) ?? Math.ceil(least / HOUR) * HOUR;
  return { step, from: Math.floor(from / step) * step, to: Math.ceil(to / step) * step };
}

export function seriesOf(parts: readonly Readings[], steps: Steps): Series[] {
  const joined = joinReadings(parts, steps.step, steps);
  const holes = joined.find(({ figure }) => figure.unit === HOLE.unit);
  const times = holes?.buckets.flatMap((bucket) => bucket.slice(0, 2)) ?? [];
  const isBroken = ([, last, staleAt]: Bucket, next: number): boolean =>
    staleAt < next || times.some((time) => last < time && time < next);
  return joined.flatMap(({ figure, buckets }) => {
    if (buckets === holes?.buckets) return [];
    const points = buckets
      .toSorted((left, right) => left[0] - right[0])
      .map(
        ([first, last, , count, mean, min, max], index, all): Point => ({
          time: (first + last) / 2,
          mean,
          min,
          max,
          count,
          isAfterGap: index > 0 && isBroken(all[index - 1] as Bucket, first),
        }),
      );
    return points.length ? [{ figure, points }] : [];
  });
}
