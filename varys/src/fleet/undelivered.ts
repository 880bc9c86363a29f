// Receivers that are not taking their notices. Each host says so in the store, for every dashboard.
import { hash } from 'node:crypto';
import type { Roster } from '../store/roster.ts';
import { loadState, putState, stateKeys } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { ownRoster } from './configured.ts';

const PREFIX = 'undelivered ';

export interface Undelivered {
  readonly host: string;
  /** Safe to show, as is `reason`. */
  readonly receiver: string;
  readonly reason: string;
  readonly waiting: number;
  /** The time of the oldest that waits. */
  readonly since: string | undefined;
  /** Given up in the last day. */
  readonly lost: number;
}

function keyOf({ host, source }: Roster): string {
  return PREFIX + hash('sha256', `${host} ${source}`);
}

export async function publishUndelivered(
  workspace: Workspace,
  all: readonly Undelivered[],
): Promise<void> {
  const own = ownRoster(workspace);
  if (own)
    await workspace.shared.use((db) => putState(db, keyOf(own), all.length ? all : undefined));
}

/** Of every host. They go with a configuration's roster, which `varys forget` deletes. */
export async function readUndelivered({ shared, store }: Workspace): Promise<Undelivered[]> {
  const keys = await stateKeys(shared, PREFIX);
  const listed = new Set(keys.length ? (await store.rosters()).map(keyOf) : []);
  const all: Undelivered[] = [];
  for (const key of keys.filter((each) => listed.has(each)))
    all.push(...[(await loadState<Undelivered[]>(shared, key)) ?? []].flat());
  return all;
}
