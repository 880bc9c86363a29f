// Round times in the page's zone, for an axis.
import { timesShowing } from '../config/zone.ts';
import type { Range } from '../uptime/types.ts';
import { clockOf, DAY, dayOf, HOUR, MINUTE, wallAt, zone } from './times.ts';

const MONTH = 31 * DAY;
const STEPS = [
  ...[15_000, 30_000],
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY),
  ...[1, 2, 3].map((count) => count * MONTH),
];

export interface Tick {
  readonly time: number;
  readonly label: string;
}

/** Over two days, only dates: the time of day would say the same again and again. */
export function ticksIn({ from, to }: Range, most: number): Tick[] {
  const least = Math.max((to - from) / most, to - from > 2 * DAY ? DAY : 0);
  const step = STEPS.find((each) => each >= least) ?? 6 * MONTH;
  const stride = step < MONTH ? step : DAY;
  // A change of the clocks within the range shows times from beyond its ends.
  const [first, last] = [wallAt(from).getTime() - HOUR, wallAt(to).getTime() + HOUR];
  const ticks: Tick[] = [];
  for (let at = Math.ceil(first / stride) * stride; at <= last; at += stride) {
    const wall = new Date(at);
    if (step >= MONTH && (wall.getUTCDate() > 1 || wall.getUTCMonth() % (step / MONTH))) continue;
    const label = at % DAY ? clockOf(wall, step < MINUTE) : dayOf(wall);
    // An hour that comes twice has room for its ticks twice only in short steps.
    const times = [...new Set(timesShowing(at, zone.get()))].slice(0, step > HOUR ? 1 : 2);
    for (const time of times) if (time >= from && time < to) ticks.push({ time, label });
  }
  return ticks.sort((left, right) => left.time - right.time);
}
