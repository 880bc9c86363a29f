// Where silences are kept. A shared store has them for every host, and each host keeps a copy,
// since the store's own maintenance is a likely reason for one.
import type { Window } from '../config/window.ts';
import { messageOf, warn } from '../errors.ts';
import type { Connection } from './connection.ts';
import { selectRosters } from './roster.ts';
import type { Database } from './schema.ts';
import type { SqliteConnection } from './sqlite.ts';
import { loadState, putState, selectStates } from './state.ts';

const COPY = 'copy of silences';
/** Silences that are over go under this key, which no alert reads, for the longest range of a page. */
const ENDED = 'ended silence';
const KEEP_ENDED = 366 * 86_400_000;
/** So that alerts do not each wait to find out that the store is down. */
const RETRY_AFTER = 5000;

/** With neither `checks` nor `tags`, it covers the whole host. */
export interface Silence {
  readonly id: string;
  readonly host: string;
  readonly checks: readonly string[];
  readonly tags: readonly string[];
  readonly reason?: string | undefined;
  /** The instances that had one of its tags when it took effect, which is what the past goes by. */
  readonly tagged?: readonly string[] | undefined;
  /** When it took effect. Earlier releases noted no start. */
  readonly from?: string | undefined;
  readonly until?: string | undefined;
  /** Of one that recurs, with the configuration file that it is from. */
  readonly window?: Window | undefined;
  readonly source?: string | undefined;
}

function isSilence(value: Partial<Silence> | null | undefined): value is Silence {
  return !!value?.id && Array.isArray(value.checks) && Array.isArray(value.tags);
}

/** One that cannot be read holds back no alert. */
async function selectUnder(db: Database, prefix: string): Promise<Silence[]> {
  return [...(await selectStates<Silence>(db, `${prefix} `)).values()].filter(isSilence);
}

async function selectSilences(db: Database): Promise<Silence[]> {
  const silences = await selectUnder(db, 'silence');
  // A configuration's windows go with its roster, which `varys forget` deletes.
  const rosters = silences.some(({ window }) => window) ? await selectRosters(db) : [];
  const sources = new Set(rosters.map(({ host, source }) => `${source} ${host}`));
  return silences.filter(({ window, host, source }) => !window || sources.has(`${source} ${host}`));
}

async function keepEnded(db: Database, silences: readonly Silence[]): Promise<void> {
  const now = new Date().toISOString();
  for (const { until = now, ...silence } of silences)
    if (silence.from || silence.window) {
      // A window's id is its place in the file, which the next one takes.
      const id = silence.window ? `${silence.id} ${now}` : silence.id;
      await putState(db, `${ENDED} ${id}`, { ...silence, id, until: [until, now].sort()[0] });
    }
  for (const { id, until = '' } of await selectUnder(db, ENDED))
    if (Date.parse(until) < Date.now() - KEEP_ENDED)
      await putState(db, `${ENDED} ${id}`, undefined);
}

function termsOf({ window, checks, tags, tagged, reason }: Silence): string {
  return JSON.stringify([window, checks, tags, tagged, reason]);
}

function write(place: Connection, added: readonly Silence[], ids: readonly string[]) {
  return place.use((db) =>
    db.transaction().execute(async (transaction) => {
      for (const id of ids) await putState(transaction, `silence ${id}`, undefined);
      for (const silence of added) await putState(transaction, `silence ${silence.id}`, silence);
    }),
  );
}

export class SilenceBook {
  readonly #local: SqliteConnection;
  readonly #shared: Connection | undefined;
  #own: Silence[] = [];
  #copy: Silence[] | undefined;
  #outage: { readonly error: unknown; readonly at: number } | undefined;

  constructor(local: SqliteConnection, shared?: Connection) {
    this.#local = local;
    this.#shared = shared;
  }

  /** Why the last reading could not ask the shared store. */
  get problem(): string | undefined {
    return this.#outage && messageOf(this.#outage.error);
  }

  /** Ended ones too. What cannot be read is taken as it was last seen. */
  async all(): Promise<Silence[]> {
    if (this.#local.exists)
      this.#own = await this.#local.use(selectSilences).catch(() => this.#own);
    return this.#shared ? [...this.#own, ...(await this.#readShared(this.#shared))] : this.#own;
  }

  /** Those that were removed, with the time at which they really ended. Never rejects. */
  async ended(): Promise<Silence[]> {
    if (this.#shared ? this.#outage : !this.#local.exists) return [];
    return (this.#shared ?? this.#local).use((db) => selectUnder(db, ENDED)).catch(() => []);
  }

  /** While the shared store is down, a silence of `ownHost` is kept on this machine alone. */
  async add(given: Silence, ownHost: string): Promise<void> {
    const silence = { from: new Date().toISOString(), ...given };
    try {
      await write(this.#shared ?? this.#local, [silence], []);
    } catch (error) {
      if (!this.#shared || silence.host !== ownHost) throw error;
      await write(this.#local, [silence], []);
      warn(`${messageOf(error)} The silence holds on this host, but no other will know of it.`);
      return;
    }
    await this.all();
  }

  /** Takes silences that `all` gave. */
  async remove(silences: readonly Silence[]): Promise<void> {
    const ids = silences.map(({ id }) => id);
    const isOwn = (id: string): boolean => this.#own.some((own) => own.id === id);
    if (ids.some(isOwn)) await write(this.#local, [], ids);
    if (this.#shared && !ids.every(isOwn)) await write(this.#shared, [], ids);
    if (!ids.length) return;
    // They are lifted, whether or not the dashboard can be told when.
    await (this.#shared ?? this.#local).use((db) => keepEnded(db, silences)).catch(() => {});
    await this.all();
  }

  /** Puts the windows of one configuration file into effect. One that is unchanged keeps its start. */
  async publish(host: string, source: string, windows: readonly Silence[]): Promise<void> {
    const place = this.#shared ?? this.#local;
    const earlier = (await place.use(selectSilences)).filter(
      (each) => each.host === host && each.source === source,
    );
    const isSame = (one: Silence, other: Silence): boolean => termsOf(one) === termsOf(other);
    const over = earlier.filter((old) => !windows.some((each) => isSame(each, old)));
    const dated = windows.map((each) => {
      const old = earlier.find((old) => isSame(each, old));
      return { ...each, from: old ? old.from : new Date().toISOString() };
    });
    const spelt = (list: readonly Silence[]): string =>
      String(list.map((each) => JSON.stringify(each)).sort());
    if (over.length) await place.use((db) => keepEnded(db, over));
    const ids = earlier.map(({ id }) => id);
    if (spelt(earlier) !== spelt(dated)) await write(place, dated, ids);
  }

  async close(): Promise<void> {
    await this.#shared?.close();
  }

  async #readShared(shared: Connection): Promise<Silence[]> {
    if (!this.#outage || performance.now() - this.#outage.at > RETRY_AFTER) {
      try {
        const found = await shared.use(selectSilences);
        this.#outage = undefined;
        await this.#keepCopy(found);
        return found;
      } catch (error) {
        this.#outage = { error, at: performance.now() };
      }
    }
    return (await this.#savedCopy()) ?? this.#copy ?? [];
  }

  async #savedCopy(): Promise<Silence[] | undefined> {
    if (!this.#local.exists) return undefined;
    const saved = await loadState(this.#local, COPY).catch(() => undefined);
    return Array.isArray(saved) ? saved.filter(isSilence) : undefined;
  }

  async #keepCopy(found: Silence[]): Promise<void> {
    this.#copy = found;
    if (JSON.stringify(found) !== JSON.stringify((await this.#savedCopy()) ?? []))
      // The copy in memory serves until a restart.
      await this.#local.use((db) => putState(db, COPY, found)).catch(() => {});
  }
}
