import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { discoverChecks } from './checks/discover.ts';
import { Targets, targetOf } from './checks/target.ts';
import { Runner } from './runner.ts';
import { SqlStore } from './store/sql-store.ts';
import { SqliteConnection } from './store/sqlite.ts';
import type { Store } from './store/store.ts';

/** The flags that every command takes. */
export interface Places {
  readonly checks?: string | undefined;
  readonly store?: string | undefined;
  readonly config?: string | undefined;
}

/** Everything that a command works with. Nothing is opened until it is used. */
export interface Workspace {
  readonly targets: Targets;
  readonly store: Store;
  readonly runner: Runner;
  readonly usersFile: string;
}

export async function openWorkspace(places: Places): Promise<Workspace> {
  const file = resolve(places.store ?? 'checks.sqlite');
  const store = new SqlStore(new SqliteConnection(file));
  const targets = new Targets((await discoverChecks(places.checks)).map(targetOf));
  return { targets, store, runner: new Runner(hostname(), store), usersFile: `${file}.users` };
}
