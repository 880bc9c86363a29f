// What one alert knows of one instance, and what it decides to say. Nothing here sends.
import { hash } from 'node:crypto';
import type { Alert } from '../config/schema.ts';
import { isFailure, type Result } from '../result.ts';
import type { Connection } from '../store/connection.ts';
import { loadState, stateKeys } from '../store/state.ts';
import { type Notice, noticeOf } from './webhook.ts';

const MOST_UNSENT = 20;
const LARGEST_AFTER = 10_000;

export interface AlertState {
  readonly failures: number;
  readonly isFiring: boolean;
  readonly unsent: readonly Notice[];
  /** It fired at an address that this one replaced, and that may be the same receiver. */
  readonly isInherited?: boolean;
  /** Failed tries to send the first notice. */
  readonly tries?: number;
}

export const QUIET: AlertState = { failures: 0, isFiring: false, unsent: [] };

export function isQuiet({ failures, isFiring, unsent }: AlertState): boolean {
  return !failures && !isFiring && !unsent.length;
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
export function keyOf(name: string, { webhook, after }: Pick<Alert, 'webhook' | 'after'>): string {
  return `alert ${name} ${hash('sha256', `${webhook} ${after}`)}`;
}

export function nameIn(key: string): string {
  return key.slice('alert '.length, key.lastIndexOf(' '));
}

/** Whether a key was made for this webhook, with any `after`. */
export function isKeyFor(key: string, { webhook }: Alert): boolean {
  const name = nameIn(key);
  for (let after = 1; after <= LARGEST_AFTER; after++)
    if (keyOf(name, { webhook, after }) === key) return true;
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

function withNotice({ unsent }: AlertState, notice: Notice): Notice[] {
  const all = [...unsent, notice];
  // Of a check that flaps while nobody listens, the first news and the latest matter.
  if (all.length > MOST_UNSENT) all.splice(1, 2);
  return all;
}

/** Only a result that is no failure ends an alert, whatever `after` has become. */
export function afterResult(state: AlertState, result: Result, after: number): AlertState {
  if (!isFailure(result.status)) return ended(state, noticeOf('recovered', state.failures, result));
  const failures = state.failures + 1;
  if ((state.isFiring && !state.isInherited) || failures < after) return { ...state, failures };
  const unsent = withNotice(state, noticeOf('failing', failures, result));
  return { failures, isFiring: true, unsent, tries: state.tries };
}

export function ended(state: AlertState, recovery: Notice): AlertState {
  const unsent = state.isFiring ? withNotice(state, recovery) : state.unsent;
  return { ...QUIET, unsent, tries: state.tries };
}

export function merged(state: AlertState, older: AlertState): AlertState {
  const known = new Set(state.unsent.map(({ id }) => id));
  return {
    failures: Math.max(state.failures, older.failures),
    isFiring: state.isFiring || older.isFiring,
    isInherited: state.isFiring ? state.isInherited : older.isInherited,
    unsent: [...older.unsent.filter(({ id }) => !known.has(id)), ...state.unsent],
  };
}
