import { div, figcaption, figure, small, span, strong } from 'caribou/html';
import { line, path, svg, title } from 'caribou/svg';
import type { Point, Range, Series } from '../uptime/types.ts';
import { placeIn, timeAxis, valueAxis } from './axes.ts';
import { formatScaled } from './units.ts';

const WIDTH = 1000;
const HEIGHT = 100;

/** The stretches between gaps. */
function runsOf(points: readonly Point[]): Point[][] {
  const runs: Point[][] = [];
  for (const point of points) {
    if (point.isAfterGap || !runs.length) runs.push([]);
    runs.at(-1)?.push(point);
  }
  return runs;
}

/** The mean as a line, in a band from the least value to the greatest, so that no spike is lost. */
export function chart(series: Series, range: Range): void {
  const { figure: latest, points } = series;
  const { low, high, labels } = valueAxis(series);
  const y = (value: number): string => (HEIGHT * ((high - value) / (high - low))).toFixed(1);
  const trace = (run: readonly Point[], field: 'mean' | 'min' | 'max'): string =>
    run.map((at) => `${(WIDTH * placeIn(range, at.time)).toFixed(1)} ${y(at[field])}`).join('L');
  const label = (value: number): string => formatScaled(value, latest.unit);
  const total = points.reduce((sum, { count }) => sum + count, 0);
  const spread = [
    `min ${label(Math.min(...points.map(({ min }) => min)))}`,
    `mean ${label(points.reduce((sum, { mean, count }) => sum + mean * (count / total), 0))}`,
    `max ${label(Math.max(...points.map(({ max }) => max)))}`,
  ].join(' · ');
  const runs = runsOf(points);
  const [lines, dots] = [runs.filter((run) => run[1]), runs.filter((run) => !run[1])];
  const shapes = {
    band: runs.map((run) => `M${trace(run, 'max')}L${trace(run.toReversed(), 'min')}Z`),
    mean: lines.map((run) => `M${trace(run, 'mean')}`),
    // A step of no length, with round caps, draws a dot.
    lone: dots.map((run) => `M${trace(run, 'mean')}h0`),
  };

  figure({ class: 'card chart' }, () => {
    figcaption({ class: 'title' }, () => {
      span(latest.name, ' ', () => strong(label(latest.value)));
      small(spread);
    });
    div({ class: 'scale' }, () => labels.map((each) => span(each)));
    const viewBox = `0 0 ${WIDTH} ${HEIGHT}`;
    svg({ class: 'plot', viewBox, preserveAspectRatio: 'none', role: 'img' }, () => {
      title(`${latest.name}: ${spread}`);
      const rules = labels.map((_, index) => (HEIGHT * index) / (labels.length - 1));
      path({ class: 'rules', d: rules.map((at) => `M0 ${at.toFixed(1)}H${WIDTH}`).join('') });
      for (const [standing, limit] of Object.entries({ warning: latest.warn, failed: latest.fail }))
        if (limit !== undefined && limit >= low && limit <= high)
          line({ class: standing, x2: WIDTH, y1: y(limit), y2: y(limit) });
      for (const [kind, steps] of Object.entries(shapes))
        if (steps.length) path({ class: kind, d: steps.join('') });
    });
    timeAxis(range);
  });
}
