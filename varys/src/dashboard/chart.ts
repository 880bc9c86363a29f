import { div, figcaption, figure, span, strong } from 'caribou/html';
import { line, path, rect, svg, title } from 'caribou/svg';
import { type Figure, figuresOf, formatFigure, type Result } from '../result.ts';
import { ago } from './parts.ts';

const WIDTH = 600;
const HEIGHT = 120;

interface Point {
  readonly time: number;
  readonly value: number;
  /** The run before it had no such figure. */
  readonly followsGap: boolean;
}

export interface Series {
  /** As the newest run gave it. */
  figure: Figure;
  readonly points: Point[];
}

/** Each figure over time, from results that are oldest first. */
export function seriesOf(results: readonly Result[]): Series[] {
  const all = new Map<string, Series & { lastIndex: number }>();
  results.forEach((result, index) => {
    for (const each of figuresOf(result)) {
      const series = all.get(each.name) ?? { figure: each, points: [], lastIndex: -2 };
      series.points.push({
        time: Date.parse(result.timestamp),
        value: each.value,
        followsGap: series.lastIndex < index - 1,
      });
      all.set(each.name, Object.assign(series, { figure: each, lastIndex: index }));
    }
  });
  return [...all.values()];
}

/** The scale holds every value, and any limit that would not flatten the line. */
function rangeOf({
  figure: { min, max, warn, fail },
  points,
}: Series): [low: number, high: number] {
  const values = points.map(({ value }) => value);
  const top = Math.max(...values);
  const limits = [warn, fail].filter(
    (limit) => limit !== undefined && limit <= 5 * top,
  ) as number[];
  const low = Math.min(min ?? 0, ...values);
  const high = max === undefined ? Math.max(top, ...limits) : Math.max(top, max);
  return [low, high > low ? high : low + 1];
}

export function chart(series: Series): void {
  const { figure: latest, points } = series;
  const [low, high] = rangeOf(series);
  const [start, end] = [points[0]?.time ?? 0, points.at(-1)?.time ?? 0];
  const x = (time: number): string =>
    (end > start ? (WIDTH * (time - start)) / (end - start) : WIDTH / 2).toFixed(1);
  const y = (value: number): string =>
    (HEIGHT - (HEIGHT * (value - low)) / (high - low)).toFixed(1);
  // A step of no length, with round caps, draws a lone point as a dot.
  const steps = points.map(({ time, value, followsGap }) =>
    followsGap ? `M${x(time)} ${y(value)}h0` : `L${x(time)} ${y(value)}`,
  );
  const label = (value: number): string => formatFigure({ value, unit: latest.unit });
  figure({ class: 'card chart' }, () => {
    figcaption({ class: 'title' }, () => [span(latest.name), strong(label(latest.value))]);
    div({ class: 'scale' }, () => [span(label(high)), span(label(low))]);
    svg({ viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none', role: 'img' }, () => {
      title(`${latest.name} over ${points.length} runs, now ${label(latest.value)}`);
      for (const [standing, limit] of [
        ['warning', latest.warn],
        ['failed', latest.fail],
      ] as const) {
        if (limit !== undefined && limit >= low && limit <= high)
          line({ class: standing, x2: WIDTH, y1: y(limit), y2: y(limit) });
      }
      path({ class: { lone: points.length === 1 }, d: steps.join('') });
    });
    div({ class: 'span' }, () => [start, end].map((time) => ago(new Date(time).toISOString())));
  });
}

/** One bar for each run, oldest first. */
export function statusStrip(results: readonly Result[]): void {
  svg(
    {
      class: 'strip',
      viewBox: `0 0 ${Math.max(results.length, 40)} 1`,
      preserveAspectRatio: 'none',
      role: 'img',
    },
    () => {
      title(`The last ${results.length} runs`);
      results.forEach(({ status, timestamp }, index) => {
        rect({ class: status, x: index, width: 0.75, height: 1 }, () =>
          title(`${status} at ${timestamp}`),
        );
      });
    },
  );
}
