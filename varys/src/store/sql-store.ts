import { setImmediate as nextTurn } from 'node:timers/promises';
import { VarysError } from '../errors.ts';
import type { Result } from '../result.ts';
import { LONGEST_WINDOW, uptimeOf } from '../uptime/timeline.ts';
import type {
  Absence,
  AbsenceQuery,
  Incident,
  IncidentQuery,
  Lately,
  Range,
  Series,
  SeriesQuery,
  Span,
  Subject,
  Uptime,
} from '../uptime/types.ts';
import { Absences } from './absences.ts';
import type { Connection } from './connection.ts';
import { deleteLatest, deleteOldest } from './delete.ts';
import { deleteDigests } from './digests.ts';
import { GroupCommit } from './group-commit.ts';
import { Inserter, rowOf } from './insert.ts';
import { NewestIds } from './newest-ids.ts';
import { readDownSince, readIncidents, readSeries, readTimeline } from './past.ts';
import { Recent } from './recent.ts';
import { type Roster, rosterKey, selectRosters, unlist } from './roster.ts';
import type { ResultRow } from './schema.ts';
import { selectHistory, selectLatest, selectNewestId } from './select.ts';
import { putState } from './state.ts';
import type { Backlog, Entry, HistoryQuery, Store } from './store.ts';

/** A probe's small write may fit where a result did not, so a lost result counts for this long. */
const LOSS_COUNTS_FOR = 60_000;

/** History in one SQL database. */
export class SqlStore implements Store {
  readonly #connection: Connection;
  readonly #inserter: Inserter;
  readonly #recent: Recent;
  readonly #absences: Absences;
  readonly #commits = new GroupCommit<ResultRow>((rows) => this.#commit(rows));
  #lostAt: number | undefined;
  #marking: Promise<string | undefined> | undefined;
  readonly #newestIds = new NewestIds((host) => this.readNewestId(host));

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#inserter = new Inserter(connection);
    this.#recent = new Recent(connection);
    this.#absences = new Absences(connection);
  }

  add(entry: Entry): Promise<void> {
    this.#newestIds.note(entry.result);
    return this.#commits.add(rowOf(entry));
  }

  async #commit(rows: readonly ResultRow[]): Promise<void> {
    try {
      await this.write(rows);
      this.#lostAt = undefined;
    } catch (error) {
      this.#lostAt = performance.now();
      throw error;
    }
  }

  async probe(host: string): Promise<void> {
    if (this.#lostAt !== undefined && performance.now() - this.#lostAt < LOSS_COUNTS_FOR)
      throw new VarysError('The last result was not kept.');
    await this.#connection.use((db) =>
      putState(db, `probe ${encodeURIComponent(host)}`, new Date()),
    );
  }

  protected write(rows: readonly ResultRow[]): Promise<void> {
    return this.#inserter.insert(rows);
  }

  protected writeLatest(row: ResultRow): Promise<void> {
    return this.#connection.use((db) => this.#inserter.insertLatest(db, [row]));
  }

  async newestId(host: string): Promise<string> {
    // Runs that start in one turn share a look at the file, taken after the last has started.
    this.#marking ??= nextTurn().then(() => {
      this.#marking = undefined;
      return this.mark();
    });
    return this.#newestIds.of(host, await this.#marking);
  }

  /** While this stays the same, no other process has added a result. */
  protected mark(): string | undefined {
    return this.#connection.mark?.();
  }

  protected async readNewestId(host: string): Promise<string> {
    if ('exists' in this.#connection && !this.#connection.exists) return '';
    return this.#connection.use((db) => selectNewestId(db, host));
  }

  rosters(): Promise<Roster[]> {
    return this.#connection.use(selectRosters);
  }

  publish(roster: Roster): Promise<void> {
    return this.#connection.use((db) => putState(db, rosterKey(roster), roster));
  }

  async backlog(): Promise<Backlog> {
    return { waiting: 0, refused: 0 };
  }

  async retryRefused(): Promise<void> {}

  history(query: HistoryQuery): Promise<Result[]> {
    return this.#connection.use((db) => selectHistory(db, query));
  }

  latest(host?: string): Promise<Result[]> {
    return this.#connection.use((db) => selectLatest(db, host));
  }

  async hosts(): Promise<string[]> {
    const rows = await this.#connection.use((db) =>
      db.selectFrom('varys_latest').select('host').distinct().orderBy('host').execute(),
    );
    return rows.map(({ host }) => host);
  }

  timeline(query: Subject & Range): Promise<Span[]> {
    return readTimeline(this.#connection, query);
  }

  recent(
    latest: readonly Result[],
    range: Range,
    staleAfter: number,
  ): Promise<Map<string, Lately>> {
    return this.#recent.read(latest, range, staleAfter);
  }

  async uptime(subject: Subject): Promise<Uptime> {
    const to = Date.now();
    return uptimeOf(await this.timeline({ ...subject, from: to - LONGEST_WINDOW, to }), to);
  }

  incidents(query: IncidentQuery): Promise<Incident[]> {
    return readIncidents(this.#connection, query);
  }

  absences(query: AbsenceQuery): Promise<Absence[]> {
    return this.#absences.read(query);
  }

  downSince(latest: readonly Result[], staleAfter: number): Promise<Map<string, string>> {
    return readDownSince(this.#connection, latest, staleAfter);
  }

  series(query: SeriesQuery): Promise<Series[]> {
    return readSeries(this.#connection, query);
  }

  async prune(host: string, before: Date, only?: readonly string[]): Promise<void> {
    if (only && !only.length) return;
    // In small steps, between which writers and requests get their turn.
    while ((await this.#connection.use((db) => deleteOldest(db, host, before, only))) > 0)
      await nextTurn();
    await this.#connection.use((db) => deleteDigests(db, host, before, only));
    await this.#connection.reclaim?.();
  }

  forget(host: string, check?: string): Promise<number> {
    return this.#connection.use(async (db) => {
      const listed = new Set(await unlist(db, host, check));
      return Math.max(listed.size, await deleteLatest(db, host, check));
    });
  }

  protected settled(): Promise<void> {
    return this.#commits.settled();
  }

  async close(): Promise<void> {
    await this.settled();
    await this.#connection.close();
  }
}
