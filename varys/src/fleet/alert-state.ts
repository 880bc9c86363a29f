// What one alert knows of one instance or host, and how that is saved.
import { hash } from 'node:crypto';
import type { Alert } from '../config/schema.ts';
import type { Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { loadState, stateKeys } from '../store/state.ts';
import { identityOf, type Notice } from './receivers/index.ts';

const LARGEST_AFTER = 10_000;

export interface AlertState {
  readonly failures: number;
  /** Failures in a row, and warnings among them if the alert includes those. */
  readonly troubles?: number;
  /** The receiver has heard of trouble, and not yet of its end. */
  readonly isFiring: boolean;
  /** That trouble is a warning. */
  readonly isWarning?: boolean;
  /** It would have fired but for a silence. */
  readonly isHeld?: boolean;
  /** The last result, while there is trouble. */
  readonly last?: Result;
  /** When the last notice of the trouble was made. */
  readonly toldAt?: number;
  readonly unsent: readonly Notice[];
  /** It fired at an address that this one replaced, and that may be the same receiver. */
  readonly isInherited?: boolean;
  /** Failed tries to send the first notice. */
  readonly tries?: number;
  /** The receiver asked for no try before this time. */
  readonly notBefore?: number;
}

export const QUIET: AlertState = { failures: 0, isFiring: false, unsent: [] };

export function isQuiet({ failures, troubles, isFiring, unsent }: AlertState): boolean {
  return !failures && !troubles && !isFiring && !unsent.length;
}

/** Whatever was saved, as a state that can be worked with. */
export function stateFrom(saved: Partial<AlertState> | null | undefined): AlertState {
  const unsent = Array.isArray(saved?.unsent) ? saved.unsent : [];
  return {
    ...saved,
    failures: Number(saved?.failures) || 0,
    isFiring: !!saved?.isFiring,
    unsent: unsent.filter((notice) => notice?.result),
  };
}

/** A webhook's URL is often its password. */
export function keyOf(name: string, alert: Alert, after = alert.after): string {
  return `alert ${name} ${hash('sha256', `${identityOf(alert)} ${after}`)}`;
}

export function nameIn(key: string): string {
  return key.slice('alert '.length, key.lastIndexOf(' '));
}

/** Whether a key was made for this receiver, with any `after`. */
export function isKeyFor(key: string, alert: Alert): boolean {
  const name = nameIn(key);
  for (let after = 1; after <= LARGEST_AFTER; after++)
    if (keyOf(name, alert, after) === key) return true;
  return false;
}

/** Every saved state that is not quiet, by key. */
export async function savedStates(local: Connection): Promise<Map<string, AlertState>> {
  const states = new Map<string, AlertState>();
  for (const key of await stateKeys(local, 'alert ')) {
    const state = stateFrom(await loadState<AlertState>(local, key));
    if (!isQuiet(state)) states.set(key, state);
  }
  return states;
}

export function merged(state: AlertState, older: AlertState): AlertState {
  const known = new Set(state.unsent.map(({ id }) => id));
  const [lesser, open] = state.isFiring ? [older, state] : [state, older];
  return {
    ...lesser,
    ...open,
    failures: Math.max(state.failures, older.failures),
    isFiring: state.isFiring || older.isFiring,
    isWarning: open.isWarning,
    isInherited: open.isInherited,
    tries: 0,
    unsent: [...older.unsent.filter(({ id }) => !known.has(id)), ...state.unsent],
  };
}
