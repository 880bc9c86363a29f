import { div, figcaption, figure, small, span, strong } from 'caribou/html';
import { line, path, svg, text, title } from 'caribou/svg';
import type { Point, Range, Series } from '../uptime/types.ts';
import { placeIn, timeAxis, valueAxis } from './axes.ts';
import { formatMoment } from './times.ts';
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
  const y = (value: number): string =>
    (HEIGHT * Math.max(0, (high - value) / (high - low))).toFixed(1);
  const trace = (run: readonly Point[], field: 'mean' | 'min' | 'max'): string =>
    run.map((at) => `${(WIDTH * placeIn(range, at.time)).toFixed(1)} ${y(at[field])}`).join('L');
  const label = (value: number): string => formatScaled(value, latest.unit);
  const total = points.reduce((sum, { count }) => sum + count, 0);
  const spread = [
    `min ${label(Math.min(...points.map(({ min }) => min)))}`,
    `mean ${label(points.reduce((sum, { mean, count }) => sum + mean * (count / total), 0))}`,
    `max ${label(Math.max(...points.map(({ max }) => max)))}`,
  ].join(' · ');
  // Their labels stand apart, however close the lines are.
  const limits = [
    { kind: 'warning', name: 'warn', value: latest.warn, x: 0 },
    { kind: 'failed', name: 'fail', value: latest.fail, x: '100%' },
  ].flatMap(({ name, value, ...look }) =>
    typeof value === 'number'
      ? { ...look, value, words: `${name} ${label(value)}`, isDrawn: value >= low && value <= high }
      : [],
  );
  const drawn = limits.filter(({ isDrawn }) => isDrawn);
  // By more than the rounding of the scale's steps.
  const peaks = points.filter(({ max }) => max - high > (high - low) / 1e6);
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
      const offScale = limits.flatMap(({ isDrawn, words }) => (isDrawn ? [] : words));
      small([spread, ...(peaks.length ? ['▲ above the scale'] : []), ...offScale].join(' · '));
    });
    div({ class: 'scale' }, () => labels.map((each) => span(each)));
    const viewBox = `0 0 ${WIDTH} ${HEIGHT}`;
    svg({ class: 'plot', viewBox, preserveAspectRatio: 'none', role: 'img' }, () => {
      title(`${latest.name}: ${spread}`);
      const rules = labels.map((_, index) => (HEIGHT * index) / (labels.length - 1));
      path({ class: 'rules', d: rules.map((at) => `M0 ${at.toFixed(1)}H${WIDTH}`).join('') });
      for (const { kind, value } of drawn)
        line({ class: kind, x2: WIDTH, y1: y(value), y2: y(value) });
      for (const [kind, steps] of Object.entries(shapes))
        if (steps.length) path({ class: kind, d: steps.join('') });
    });
    // Over the plot, which would stretch its text.
    svg({ class: 'marks' }, () => {
      for (const { kind, value, words, x } of drawn)
        text({ class: kind, x, y: `${y(value)}%`, dy: -4 }, words);
      for (const { time, max } of peaks)
        text({ class: 'peak', x: `${(100 * placeIn(range, time)).toFixed(2)}%`, y: 2 }, '▲', () =>
          title(`${label(max)}, around ${formatMoment(time)}`),
        );
    });
    timeAxis(range);
  });
}
