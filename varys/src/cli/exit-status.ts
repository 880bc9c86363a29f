import type { Status } from '../result.ts';

/** Also for wrong usage. */
export const COULD_NOT_RUN = 3;

export const EXIT_STATUS: Readonly<Record<Status, number>> = {
  collected: 0,
  passed: 0,
  warning: 1,
  failed: 2,
  error: COULD_NOT_RUN,
};
