import { Cron } from 'croner';
import { parseDuration } from '../duration.ts';
import { machineZone } from './zone.ts';

export interface Schedule {
  /** The same for schedules that are the same. */
  readonly key: string | number;
  /** When two runs after `time` should have begun. */
  secondAfter(time: Date): Date | undefined;
  /** Calls `run` on schedule, but never while the last call is unfinished. Returns how to stop. */
  start(run: () => Promise<void>): () => void;
}

/** A wait is cut into short ones, so that a step of the clock is noticed. */
const LONGEST_WAIT = 1000;

/** Calls `run` at `due`, and then at each time that `after` gives, by `clock`. */
function repeat(
  run: () => Promise<void>,
  clock: () => number,
  due: number,
  after: (time: number) => number,
): () => void {
  let last = clock();
  let isRunning = false;
  let timer: NodeJS.Timeout;
  const wait = (): void => {
    timer = setTimeout(tick, Math.ceil(Math.max(0, Math.min(LONGEST_WAIT, due - last))));
  };
  const tick = (): void => {
    const now = clock();
    const isDue = now >= due;
    if (isDue || now < last) due = after(now);
    last = now;
    wait();
    if (!isDue || isRunning) return;
    isRunning = true;
    void run().finally(() => {
      isRunning = false;
    });
  };
  wait();
  return () => clearTimeout(timer);
}

function every(interval: number): Schedule {
  if (!interval || interval % 1000) throw new Error('the shortest is 1s');
  return {
    key: interval,
    secondAfter: (time) => new Date(time.getTime() + 2 * interval),
    start(run) {
      const first = performance.now();
      const after = (time: number): number =>
        first + (Math.floor((time - first) / interval) + 1) * interval;
      return repeat(run, () => performance.now(), first, after);
    },
  };
}

/** A cron pattern in local time, or an interval whose first run is at the start. */
export function parseSchedule(text: string): Schedule {
  const interval = parseDuration(text);
  if (interval !== undefined) return every(interval);
  const times = new Cron(text, { timezone: machineZone() });
  if (!times.nextRun()) throw new Error('that time never comes');
  const after = (time: number): number =>
    times.nextRun(new Date(time))?.getTime() ?? Number.POSITIVE_INFINITY;
  return {
    key: text,
    secondAfter: (time) => times.nextRuns(2, time)[1],
    start: (run) => repeat(run, () => Date.now(), after(Date.now()), after),
  };
}
