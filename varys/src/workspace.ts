import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, resolve } from 'node:path';
import { discoverChecks } from './checks/discover.ts';
import { Targets, targetOf } from './checks/target.ts';
import type { ConfigFile } from './config/file.ts';
import type { Alert, Config } from './config/schema.ts';
import { VarysError } from './errors.ts';
import { Ledger } from './push/ledger.ts';
import { Runner } from './runner.ts';
import { isPostgres, storeProblem } from './store/address.ts';
import type { Connection } from './store/connection.ts';
import { SilenceBook } from './store/silence-book.ts';
import { SqlStore } from './store/sql-store.ts';
import { SqliteConnection } from './store/sqlite.ts';
import type { Store } from './store/store.ts';

export const CONFIG_NAMES: readonly string[] = ['varys.yml', 'varys.yaml'];
const DEFAULT_FILE = 'checks.sqlite';
const HOUR = 3_600_000;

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
  /** This machine's SQLite file, which is also the store unless that is PostgreSQL. */
  readonly local: Connection;
  readonly localFile: string;
  /** PostgreSQL's address without its login, if that is the store. */
  readonly database: string | undefined;
  /** What says where the store and the local file are. A flag counts only if it changes that. */
  readonly chosenBy: 'flag' | 'config' | 'working folder';
  /** Results from before this time are of earlier processes. */
  readonly openedAt: number;
  /** Where hosts keep the small values that they share: PostgreSQL, or else `local`. */
  readonly shared: Connection;
  /** The store, for a command that adds nothing and so must not make a file. */
  existingStore(): Store;
  readonly runner: Runner;
  /** The absolute path of the configuration, if there is one. */
  readonly configFile: string | undefined;
  /** What the configuration says that may not be meant. */
  readonly doubts: readonly string[];
  /** When a server last failed to reload, unless it has succeeded since. */
  readonly reloadFailedAt?: string | undefined;
  readonly usersFile: string;
  readonly alerts: readonly Alert[];
  readonly dashboard: Config['dashboard'];
  /** The recurring silences in the configuration. */
  readonly windows: Config['silences'];
  readonly silences: SilenceBook;
  readonly ledger: Ledger;
  /** In milliseconds. */
  readonly retention: number | undefined;
  /** The age at which a result that promised no next run is stale. */
  readonly staleAfter: number;
  /** The configuration and the checks as they now are, on the same store. */
  readAgain(): Promise<Workspace>;
  /** Ends the threads of the user's checks, once their runs are over. */
  releaseChecks(): void;
}

async function readConfig(
  given: string | undefined,
): Promise<{ file?: ConfigFile; folder: string }> {
  const path = given ?? CONFIG_NAMES.find(existsSync);
  if (!path) return { folder: '.' };
  return { file: new (await import('./config/file.ts')).ConfigFile(path), folder: dirname(path) };
}

/** What a server keeps when it reads its configuration again. */
type Storage = Pick<
  Workspace,
  | 'store'
  | 'local'
  | 'localFile'
  | 'database'
  | 'openedAt'
  | 'shared'
  | 'existingStore'
  | 'runner'
  | 'usersFile'
  | 'silences'
  | 'ledger'
>;

async function openStorage(
  url: string | undefined,
  localFile: string,
  host: string,
): Promise<Storage> {
  const local = new SqliteConnection(localFile);
  const store = url
    ? new (await import('./store/fleet-store.ts')).FleetStore(url, local)
    : new SqlStore(local);
  // A connection of its own, so that trouble in reading silences drops none that stores results.
  const shared = url
    ? new (await import('./store/postgres.ts')).PostgresConnection(url)
    : undefined;
  return {
    store,
    local,
    localFile,
    database: shared?.name,
    openedAt: Date.now(),
    shared: shared ?? local,
    existingStore() {
      if (url || local.exists) return store;
      throw new VarysError(
        `The history is missing: there is no such file as ${localFile}. Run a check first, or name another with --store.`,
      );
    },
    runner: new Runner(host, store),
    usersFile: `${localFile}.users`,
    silences: new SilenceBook(local, shared),
    ledger: new Ledger(shared ?? local, host),
  };
}

/** With the `earlier` targets of a server, a check that no longer loads is an error. */
async function loadTargets(
  folder: string | undefined,
  file: ConfigFile | undefined,
  earlier: Targets | undefined,
  ledger: Ledger,
): Promise<Pick<Workspace, 'targets' | 'releaseChecks'>> {
  const { checks, hasBrokenFiles, close = () => {} } = await discoverChecks(folder);
  try {
    const plain = new Targets(checks.map(targetOf));
    const lost = earlier?.all.find(({ check }) => {
      const next = plain.find(check.name)?.check;
      return hasBrokenFiles && !check.problem && (!next || next.problem);
    });
    if (lost) throw new VarysError(`The check ${lost.check.name} no longer loads.`);
    const instances = file
      ? await (await import('./config/instances.ts')).instancesOf(
          file,
          plain,
          hasBrokenFiles,
          ledger,
        )
      : [];
    return { targets: new Targets([...plain.all, ...instances]), releaseChecks: close };
  } catch (error) {
    close();
    throw error;
  }
}

/** A flag wins over the configuration, whose paths are relative to its own folder. */
export async function openWorkspace(places: Places): Promise<Workspace> {
  const problem = places.store && storeProblem(places.store);
  if (problem) throw new VarysError(`--store: ${problem}.`);
  return readWorkspace(places);
}

function chooserOf(
  flag: string | undefined,
  config: Config | undefined,
  folder: string,
): Workspace['chosenBy'] {
  const store = config?.store ?? resolve(DEFAULT_FILE);
  const isUrl = isPostgres(store);
  if (flag !== undefined && (isUrl ? flag !== store : resolve(flag) !== resolve(folder, store)))
    return 'flag';
  return (isUrl ? config?.spool : config?.store) ? 'config' : 'working folder';
}

/** What a server cannot change while it runs, by its key in the configuration. */
type Fixed = Readonly<Record<'store' | 'spool' | 'host', string | undefined>>;

async function readWorkspace(
  places: Places,
  earlier?: { readonly fixed: Fixed; readonly storage: Storage; readonly targets: Targets },
): Promise<Workspace> {
  const { file, folder } = await readConfig(places.config);
  const config = file?.config;
  if (earlier && file?.isEmpty) file.fail([], 'it is empty.');
  const hadInstances = earlier?.targets.all.some(({ isInstance }) => isInstance);
  if (hadInstances && !Object.keys(config?.instances ?? {}).length)
    file?.fail(['instances'], 'none is left. To watch nothing, restart the server.');
  const address = places.store ?? config?.store;
  const url = address && isPostgres(address) ? address : undefined;
  const watcher = config?.alerts.findIndex((alert) => alert.silent_hosts) ?? -1;
  if (!address && watcher >= 0)
    file?.fail(['alerts', watcher, 'silent_hosts'], 'this needs a "store" that the hosts share');
  const localName = url ? config?.spool : address;
  const localFile = localName
    ? resolve(url || !places.store ? folder : '.', localName)
    : resolve(DEFAULT_FILE);
  const fixed: Fixed = { store: url ?? localFile, spool: localFile, host: config?.host };
  for (const key of ['store', 'spool', 'host'] as const)
    if (earlier && earlier.fixed[key] !== fixed[key])
      file?.fail([key], 'this changes only with a restart.');
  const storage = earlier?.storage ?? (await openStorage(url, localFile, fixed.host ?? hostname()));
  const { targets, releaseChecks } = await loadTargets(
    places.checks ?? (config?.checks && resolve(folder, config.checks)),
    file,
    earlier?.targets,
    storage.ledger,
  );
  return {
    ...storage,
    targets,
    releaseChecks,
    // By its path, so that a file that has gone is an error, and not an empty configuration.
    readAgain: () => readWorkspace({ ...places, config: file?.path }, { fixed, storage, targets }),
    chosenBy: chooserOf(places.store, config, folder),
    configFile: file?.path,
    doubts: file?.doubts ?? [],
    alerts: config?.alerts ?? [],
    dashboard: config?.dashboard ?? {},
    windows: config?.silences ?? [],
    retention: config?.retention,
    staleAfter: config?.stale_after ?? HOUR,
  };
}
