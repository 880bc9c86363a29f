import type { Printed } from 'caribou';
import { time } from 'caribou/html';
import { formatDuration } from '../duration.ts';
import { horizon } from '../result.ts';
import { formatLength } from '../uptime/format.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

export function dayOf(date: Date): string {
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

export function clockOf(date: Date): string {
  return date.toISOString().slice(11, 16);
}

/** With its year only if that is not this one. */
export function formatMoment(moment: number | string): string {
  const date = new Date(moment);
  if (Number.isNaN(date.getTime())) return String(moment);
  const year = date.getUTCFullYear();
  return `${dayOf(date)}${year === new Date().getUTCFullYear() ? '' : ` ${year}`} ${clockOf(date)}`;
}

export function moment(timestamp: string, withSeconds = false): Printed {
  return time(
    { datetime: timestamp, title: timestamp },
    formatMoment(timestamp),
    withSeconds && timestamp.slice(16, 19),
  );
}

export function ago(timestamp: string): Printed {
  const age = Date.now() - Date.parse(timestamp);
  return time(
    { datetime: timestamp, title: timestamp },
    timestamp > horizon()
      ? `${formatDuration(-age)} in the future`
      : age < 1000
        ? 'just now'
        : `${formatDuration(age)} ago`,
  );
}

/** When something that still lasts began, and for how long it has. */
export function since(timestamp: string): void {
  const length = formatLength(Math.max(0, Date.now() - Date.parse(timestamp)));
  time({ datetime: timestamp, title: timestamp }, `${formatMoment(timestamp)} (${length})`);
}
