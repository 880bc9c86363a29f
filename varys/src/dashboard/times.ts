import { type Context, createContext, type Printed } from 'caribou';
import { time } from 'caribou/html';
import { offsetAt } from '../config/zone.ts';
import { formatDuration } from '../duration.ts';
import { horizon } from '../result.ts';
import { formatLength } from '../uptime/format.ts';

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** The time zone of the page that is being printed. */
export const zone: Context<string> = createContext('UTC');

/** A date whose UTC fields are what the zone's clocks show at a time. */
export function wallAt(time: number): Date {
  const name = zone.get();
  return new Date(name === 'UTC' ? time : time + offsetAt(time, name));
}

export function dayOf(wall: Date): string {
  return `${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]}`;
}

export function clockOf(wall: Date, withSeconds = false): string {
  return wall.toISOString().slice(-13, withSeconds ? -5 : -8);
}

/** With its year only if that is not this one. */
export function formatMoment(moment: number | string, withSeconds = false): string {
  const time = new Date(moment).getTime();
  if (Number.isNaN(time)) return String(moment);
  const wall = wallAt(time);
  const year = wall.getUTCFullYear();
  const isThisYear = year === wallAt(Date.now()).getUTCFullYear();
  return `${dayOf(wall)}${isThisYear ? '' : ` ${year}`} ${clockOf(wall, withSeconds)}`;
}

export function moment(timestamp: string, withSeconds = false): Printed {
  return time(attributesOf(timestamp), formatMoment(timestamp, withSeconds));
}

function attributesOf(timestamp: string): { datetime: string; title: string } {
  return { datetime: timestamp, title: `${formatMoment(timestamp, true)} ${zone.get()}` };
}

export function ago(timestamp: string): Printed {
  const age = Date.now() - Date.parse(timestamp);
  return time(
    attributesOf(timestamp),
    timestamp > horizon()
      ? `${formatDuration(-age)} in the future`
      : age < 1000
        ? 'just now'
        : `${formatDuration(age)} ago`,
  );
}

/** When something that still lasts began, and for how long it has. */
export function since(timestamp: string): void {
  const age = Math.max(0, Date.now() - Date.parse(timestamp));
  const length = timestamp > horizon() ? 'in the future' : formatLength(age);
  time(attributesOf(timestamp), `${formatMoment(timestamp)} (${length})`);
}
