// The last hours of every check, kept in memory, so that the overview reads only what is new.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import { idPrefixAt } from '../ids.ts';
import { isFailure, type Result } from '../result.ts';
import { HOUR } from '../uptime/readings.ts';
import { timelineOf } from '../uptime/timeline.ts';
import type { Lately, Range } from '../uptime/types.ts';
import { joinVerdicts, verdictOf } from '../uptime/verdicts.ts';
import type { Connection } from './connection.ts';
import { readDownSince } from './past.ts';
import type { Database, ResultRow } from './schema.ts';
import { resultIn } from './select.ts';
import {
  keyOf,
  replaceStretches,
  type Stretch,
  type Stretches,
  selectStretches,
} from './stretches.ts';
import { sweep } from './sweep.ts';

const CHECKS_AT_ONCE = 20;
const SAVE_EVERY = 600_000;
const LONGEST_CATCH_UP = 8 * HOUR;

/** Of its outages, only the last is kept, without the cause, which would outlive its result. */
interface Known extends Stretch {
  down?: { readonly key: string; readonly since: string | undefined } | undefined;
}

type Before = ReadonlyMap<string, Known>;

interface Counts {
  readonly id: string;
  /** Of the verdict that was in force when the range began. */
  readonly first: string;
  readonly size: number | string;
  /** How many there are now of those that were known. */
  readonly known: number | string;
}

/** Both databases name its columns column1, column2 and so on. */
export function wanted(rows: readonly (readonly string[])[]): RawBuilder<unknown> {
  return sql`(values ${sql.join(rows.map((row) => sql`(${sql.join(row)})`))}) as wanted`;
}

/** For wanted rows that begin with a host and a name. */
const OF_CHECK = sql`from varys_results where host = column1 and name = column2`;

export class Recent {
  readonly #connection: Connection;
  #known = new Map<string, Known>();
  #last = { from: 0, staleAfter: 0 };
  #savedFrom = 0;
  #reading: Promise<unknown> = Promise.resolve();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** By the id of each latest result. Readers take turns, and so share the work. */
  read(latest: readonly Result[], range: Range, staleAfter: number): Promise<Map<string, Lately>> {
    const read = this.#reading.then(() => this.#read(latest, range, staleAfter));
    this.#reading = read.catch(() => {});
    return read;
  }

  async #read(
    latest: readonly Result[],
    range: Range,
    staleAfter: number,
  ): Promise<Map<string, Lately>> {
    if (range.from < this.#last.from || staleAfter !== this.#last.staleAfter) this.#known.clear();
    const before = await this.#startingPoint(latest, range.from, staleAfter);
    this.#last = { from: range.from, staleAfter };
    const changed = latest.filter((each) => this.#known.get(keyOf(each))?.last !== each.id);
    for (; changed.length; await nextTurn()) {
      const some = changed.splice(0, CHECKS_AT_ONCE);
      await this.#connection.use((db) => this.#update(db, some, before));
    }
    const [kept, days] = [new Map<string, Known>(), new Map<string, Lately>()];
    for (const result of latest) {
      const known = this.#known.get(keyOf(result));
      if (known) kept.set(keyOf(result), known);
      const downSince =
        known && isFailure(result.status) ? await this.#downSince(result, known) : undefined;
      days.set(result.id, { timeline: timelineOf(known?.verdicts, range), downSince });
    }
    this.#known = kept;
    if (kept.size && Math.abs(range.from - this.#savedFrom) > SAVE_EVERY) {
      this.#savedFrom = range.from;
      // A store that cannot be written to gives the same answers, more slowly after a start.
      await this.#connection.use((db) =>
        replaceStretches(db, { from: range.from, byCheck: kept }, staleAfter).catch(() => {}),
      );
    }
    return days;
  }

  /** What this server knows, or else what one before it saved, unless a sweep is quicker than catching up. */
  async #startingPoint(
    latest: readonly Result[],
    from: number,
    staleAfter: number,
  ): Promise<Before> {
    let known: Stretches = { from: this.#last.from, byCheck: this.#known };
    if (!this.#known.size) {
      const none = { from: 0, byCheck: new Map() };
      known = await this.#connection.use((db) =>
        selectStretches(db, from, staleAfter).catch(() => none),
      );
      this.#savedFrom = known.from;
    }
    if (from - known.from < LONGEST_CATCH_UP) return known.byCheck;
    // It starts early, to take in most of the verdicts that were in force when the range began.
    return (
      (await sweep(this.#connection, latest, idPrefixAt(from - HOUR), staleAfter)) ?? known.byCheck
    );
  }

  /** Asked once for each outage, and again each hour, since retention moves the start of an old one. */
  async #downSince(failure: Result, known: Known): Promise<string | undefined> {
    const { from, staleAfter } = this.#last;
    const key = `${known.verdicts?.outages[0]?.id ?? failure.id} ${Math.floor(from / HOUR)}`;
    if (known.down?.key !== key) {
      const starts = await readDownSince(this.#connection, [failure], staleAfter);
      known.down = { key, since: starts.get(failure.id) };
    }
    return known.down.since;
  }

  async #count(
    db: Database,
    latest: readonly Result[],
    before: Before,
  ): Promise<Map<string, Counts>> {
    const start = idPrefixAt(this.#last.from);
    const checks = latest.map((result) => {
      const { first = '', last = '' } = before.get(keyOf(result)) ?? {};
      return [result.host, result.check, result.id, first, last];
    });
    const { rows } = await sql<Counts>`select column3 as id, base as first,
      (select count(*) ${OF_CHECK} and id between base and column3) as size,
      (select count(*) ${OF_CHECK} and id between column4 and column5) as known
      from (select *, coalesce((select id ${OF_CHECK} and id < ${start} and status <> 'collected'
        order by id desc limit 1), ${start}) as base from ${wanted(checks)}) as based`.execute(db);
    return new Map(rows.map((row) => [row.id, row]));
  }

  /** A check is read afresh if results have come late, or gone, among those that were known. */
  async #update(db: Database, latest: readonly Result[], before: Before): Promise<void> {
    const counts = await this.#count(db, latest, before);
    const plans = latest.map((result) => {
      const { first = '', size, known } = counts.get(result.id) ?? {};
      const old = before.get(keyOf(result));
      const isSound =
        old?.size === Number(known) &&
        old.first <= first &&
        first <= old.last &&
        old.last <= result.id;
      return { result, first, size: Number(size), old: isSound ? old : undefined };
    });
    const blocks = plans.map(({ result, first, old }) => [
      result.host,
      result.check,
      old?.last ?? first,
      result.id,
    ]);
    const { rows } = await sql<ResultRow>`select varys_results.* from ${wanted(blocks)}
      cross join varys_results where host = column1 and name = column2
      and id between column3 and column4 order by id`.execute(db);
    const { from, staleAfter } = this.#last;
    for (const { result, first, size, old } of plans) {
      const added = rows
        .filter(
          ({ id, host, name }) => host === result.host && name === result.check && id !== old?.last,
        )
        .map((row) => verdictOf(resultIn(row), staleAfter));
      const whole = joinVerdicts([old?.verdicts, ...added]);
      const verdicts = whole && {
        ...whole,
        outages: whole.outages.slice(-1).map((outage) => ({ ...outage, cause: '' })),
        spans: whole.spans.filter(({ to }) => to > from),
      };
      this.#known.set(keyOf(result), { first, last: result.id, size, verdicts, down: old?.down });
    }
  }
}
