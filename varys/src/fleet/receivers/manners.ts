// What each kind of receiver can take.
import type { Format } from './schema.ts';

/** At most so many requests in so many milliseconds. */
export type Rate = readonly [count: number, per: number];

export interface Manners {
  /** As the service documents them. */
  readonly rates: readonly Rate[];
  /** If it is read by people: the bytes that one message has for a list. */
  readonly room?: number;
}

/** For a receiver that has said "too many", whatever its kind. */
export const CAUTIOUS_RATE: Rate = [5, 2000];

export const MANNERS = {
  json: { rates: [] },
  slack: { rates: [[1, 1000]], room: 3000 },
  discord: { rates: [CAUTIOUS_RATE, [30, 60_000]], room: 1600 },
  teams: {
    rates: [
      [4, 1000],
      [25, 300_000],
    ],
    room: 3000,
  },
  ntfy: { rates: [[12, 60_000]], room: 3000 },
  pagerduty: { rates: [[120, 60_000]] },
  alertmanager: { rates: [] },
  email: { rates: [], room: 200_000 },
} as const satisfies Record<Format, Manners>;
