// A stretch of wall-clock time that comes back each week.
import { offsetAt, timeShowing, timesShowing } from './zone.ts';

const MINUTE = 60_000;
const DAY = 86_400_000;
const DAY_NAMES = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

export interface Window {
  /** The days on which it starts, with Sunday as 0. None means every day. */
  readonly days: readonly number[];
  /** Minutes after midnight. A `to` that is before `from` is on the next day. */
  readonly from: number;
  readonly to: number;
  readonly zone: string;
}

/** The days in a text such as `sat`, `Sunday` or `fri-mon`. */
export function parseDays(text: string): number[] | undefined {
  const ends = text
    .toLowerCase()
    .split('-')
    .map((word) => DAY_NAMES.findIndex((name) => [name, name.slice(0, 3)].includes(word.trim())));
  const [first = -1, last = first] = ends;
  if (ends.length > 2 || ends.includes(-1)) return undefined;
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, index) => (first + index) % 7);
}

/** The minutes after midnight in a text from `00:00` to `24:00`. */
export function parseTimeOfDay(text: string): number | undefined {
  const [, hours, minutes] = /^(\d\d?):([0-5]\d)$/.exec(text) ?? [];
  const total = Number(hours) * 60 + Number(minutes);
  return total <= 24 * 60 ? total : undefined;
}

/** When the window opens and closes, each time that it is open between `first` and `last`. */
export function openings(
  { days, from, to, zone }: Window,
  first: number,
  last: number,
): [start: number, end: number][] {
  const dayOf = (time: number): number => Math.floor((time + offsetAt(time, zone)) / DAY) * DAY;
  const length = (to - from) * MINUTE + (to < from ? DAY : 0);
  const found: [number, number][] = [];
  for (let day = dayOf(first) - DAY, lastDay = dayOf(last); day <= lastDay; day += DAY) {
    if (days.length && !days.includes(new Date(day).getUTCDay())) continue;
    const wall = day + from * MINUTE;
    const start = timeShowing(wall, zone);
    // Work that is due in a skipped hour starts late, and takes as long as ever.
    const end = timesShowing(wall, zone).length
      ? (timesShowing(wall + length, zone).at(-1) ?? timeShowing(wall + length, zone))
      : start + length;
    if (start <= last && first < end) found.push([start, end]);
  }
  return found;
}

/** When the window that is open at `now` closes, or nothing if none is open. */
export function closingTime(window: Window, now: number): number | undefined {
  return openings(window, now, now).at(-1)?.[1];
}
