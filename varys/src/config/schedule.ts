import { Cron } from 'croner';
import { parseDuration } from '../duration.ts';

export interface Schedule {
  /** When two runs after `time` should have begun. */
  secondAfter(time: Date): Date | undefined;
  /** Calls `run` on schedule, but never while the last call is unfinished. Returns how to stop. */
  start(run: () => Promise<void>): () => void;
}

/** A cron pattern in local time, or an interval whose first run is at the start. */
export function parseSchedule(text: string): Schedule {
  const interval = parseDuration(text);
  if (interval !== undefined && (!interval || interval % 1000))
    throw new Error('the shortest is 1s');
  const pattern = interval ? '* * * * * *' : text;
  const options = interval ? { interval: interval / 1000 } : {};
  const times = new Cron(pattern, options);
  if (!times.nextRun()) throw new Error('that time never comes');
  return {
    secondAfter: (time) =>
      interval ? new Date(time.getTime() + 2 * interval) : times.nextRuns(2, time)[1],
    start(run) {
      const job = new Cron(pattern, { ...options, protect: true }, run);
      return () => job.stop();
    },
  };
}
