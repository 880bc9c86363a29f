// Up, down and unknown time, as figures and as a strip.
import { div, figcaption, figure, small, span, strong } from 'caribou/html';
import { rect, svg, title } from 'caribou/svg';
import { formatLength, formatShare } from '../uptime/format.ts';
import type { Range, Share, Span, Uptime } from '../uptime/types.ts';
import { placeIn, timeAxis } from './axes.ts';
import { formatMoment } from './times.ts';

const BARS = 90;
const KINDS = { passed: 'up', failed: 'down', partial: 'partly unknown', unknown: 'unknown' };

export const WINDOWS: readonly (readonly [key: keyof Uptime, name: string])[] = [
  ['24h', '24 hours'],
  ['7d', '7 days'],
  ['30d', '30 days'],
];

function lengthsOf(times: Readonly<Record<string, number>>): string[] {
  return Object.entries(times).flatMap(([kind, ms]) =>
    ms >= 1 ? `${ms < 1000 ? 'under 1 s' : formatLength(ms)} ${kind}` : [],
  );
}

/** The share is of the known time, so the unknown time always stands beside it. */
export function shareFigure(share: Share): void {
  const { up_ms: up, down_ms: down, unknown_ms: unknown, ratio } = share;
  const whole = up + down + unknown;
  strong(formatShare(share));
  svg({ class: 'meter', 'aria-hidden': 'true' }, () => {
    const percent = (ms: number): string => `${((100 * ms) / whole).toFixed(2)}%`;
    rect({ class: 'passed', width: percent(up), height: '100%' });
    if (down)
      rect({
        class: 'failed',
        x: percent(Math.min(up, 0.99 * whole)),
        width: percent(Math.max(down, whole / 100)),
        height: '100%',
      });
  });
  small(ratio === null ? 'no verdicts' : lengthsOf({ down, unknown }).join(', ') || 'always up');
}

export function uptimeCards(uptime: Uptime): void {
  div({ class: 'shares' }, () => {
    for (const [key, name] of WINDOWS)
      div({ class: 'card share' }, () => {
        small(`Uptime, ${name}`);
        shareFigure(uptime[key]);
      });
  });
}

function barsOf(timeline: readonly Span[], range: Range): { up: number; down: number }[] {
  const bars = Array.from({ length: BARS }, () => ({ up: 0, down: 0 }));
  const length = (range.to - range.from) / BARS;
  for (const { from, to, isUp } of timeline) {
    const [start, end] = [BARS * placeIn(range, from), BARS * placeIn(range, to)];
    for (let index = Math.floor(start); index < end; index++) {
      const bar = bars[index];
      if (bar)
        bar[isUp ? 'up' : 'down'] += length * (Math.min(end, index + 1) - Math.max(start, index));
    }
  }
  return bars;
}

/** A bar is red if the check was down at any time in it, and green only if it was up throughout. */
export function statusStrip(timeline: readonly Span[], range: Range): void {
  const length = (range.to - range.from) / BARS;
  figure({ class: 'card chart' }, () => {
    figcaption({ class: 'title' }, () => {
      span('Status');
      small({ class: 'legend' }, () =>
        Object.entries(KINDS).map(([kind, name]) => span({ class: kind }, name)),
      );
    });
    const viewBox = `0 0 ${BARS} 1`;
    svg({ class: 'strip', viewBox, preserveAspectRatio: 'none', role: 'img' }, () => {
      title('When it was up, down and unknown');
      barsOf(timeline, range).forEach(({ up, down }, index) => {
        const unknown = length - up - down;
        const kind = down ? 'failed' : unknown < 1 ? 'passed' : up ? 'partial' : 'unknown';
        const start = formatMoment(range.from + index * length);
        rect({ class: kind, x: index + 0.1, width: 0.8, height: 1 }, () =>
          title(`From ${start}: ${lengthsOf({ up, down, unknown }).join(', ')}`),
        );
      });
    });
    timeAxis(range);
  });
}
