// What one alert knows of one instance or host, and how that is saved.
import { hash } from 'node:crypto';
import type { Alert } from '../config/schema.ts';
import type { Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { selectStates } from '../store/state.ts';
import { Kept } from './kept.ts';
import {
  type Circumstances,
  type Format,
  hashOf,
  identityOf,
  type Notice,
} from './receivers/index.ts';

/** `reached` has a mark for each recipient of a mail who already has it. */
export type Unsent = Notice & { readonly reached?: readonly string[] };

export interface AlertState {
  readonly failures: number;
  /** Failures in a row, and warnings among them if the alert includes those. */
  readonly troubles: number;
  /** Passes in a row since then, too few to end it. */
  readonly passes?: number;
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
  /** What the notice that opened the trouble said, for those that repeat and end it. */
  readonly opened?: Pick<Circumstances, 'since' | 'tags' | 'host'>;
  readonly unsent: readonly Unsent[];
  /** It fired at an address that this one replaced, and that may be the same receiver. */
  readonly isInherited?: boolean;
  /** Failed tries to send the first notice. */
  readonly tries?: number;
  /** What those tries count against it, as `blameFor` says. */
  readonly blame?: number;
  /** The receiver refused that notice, or a list with it. */
  readonly isRefused?: boolean;
  /** The host that saved this last, and the format and the hash of its receiver. */
  readonly keeper?: string;
  readonly format?: Format;
  readonly receiver?: string;
}

export const QUIET: AlertState = { failures: 0, troubles: 0, isFiring: false, unsent: [] };

export function isQuiet({ failures, troubles, isFiring, unsent }: AlertState): boolean {
  return !failures && !troubles && !isFiring && !unsent.length;
}

/** Whatever was saved, as a state that can be worked with. */
export function stateFrom(saved: Partial<AlertState> | null | undefined): AlertState {
  const unsent = Array.isArray(saved?.unsent) ? saved.unsent : [];
  return {
    ...saved,
    failures: Number(saved?.failures) || 0,
    troubles: Number(saved?.troubles) || 0,
    isFiring: !!saved?.isFiring,
    unsent: unsent.filter((notice) => notice?.result),
  };
}

/** A quiet state is stored as no row. Any other is saved with `stamp`. */
export function keptState(
  connection: Connection,
  key: string,
  stamp: Pick<AlertState, 'keeper' | 'format' | 'receiver'>,
  isStrict = false,
): Kept<AlertState> {
  const write = (state: AlertState): unknown =>
    isQuiet(state) ? undefined : { ...state, ...stamp };
  return new Kept(connection, key, { read: stateFrom, write, isStrict });
}

/** A webhook's URL is often its password. */
export function keyOf(name: string, alert: Alert): string {
  return `alert ${name} ${hash('sha256', `${identityOf(alert)} ${alert.after}`)}`;
}

export function nameIn(key: string): string {
  return key.slice('alert '.length, key.lastIndexOf(' '));
}

/** Whether a state was saved for this receiver, with this `after` or another. */
export function isSavedFor(alert: Alert, key: string, { receiver }: AlertState): boolean {
  return key.startsWith(keyOf(nameIn(key), alert)) || receiver === hashOf(alert);
}

/** Every saved state that is not quiet, by key. */
export async function savedStates(connection: Connection): Promise<Map<string, AlertState>> {
  const states = new Map<string, AlertState>();
  for (const [key, saved] of await connection.use((db) => selectStates<AlertState>(db, 'alert '))) {
    const state = stateFrom(saved);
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
    opened: open.opened,
    tries: 0,
    blame: 0,
    unsent: [...older.unsent.filter(({ id }) => !known.has(id)), ...state.unsent],
  };
}
