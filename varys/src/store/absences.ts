// Pages of the times when hosts were silent, without searching the same past twice.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import { timeOfId } from '../ids.ts';
import { horizon } from '../result.ts';
import { newestFirst } from '../uptime/report.ts';
import type { Absence, AbsenceQuery, Range, Reporter } from '../uptime/types.ts';
import { patienceWith } from '../uptime/verdicts.ts';
import {
  type Ended,
  isPlain,
  readOpen,
  search,
  selectBeside,
  slackFor,
  type Watched,
} from './absence-search.ts';
import type { Connection } from './connection.ts';
import { END } from './digests.ts';
import { wanted } from './recent.ts';
import type { Database } from './schema.ts';

const CHECKED_AT_ONCE = 200;
const DAY = 86_400_000;
const LONGEST_KEPT = 366 * DAY;

/** A stretch of a host's past, up to a verdict. */
interface Searched extends Range {
  /** What else the search depended on. */
  readonly key: string;
  /** The least time after `to` in which the host could fall silent. */
  readonly patience: number;
  readonly ended: Ended[];
}

/** The hosts of those that a late result has interrupted, or whose beginning has been deleted. */
async function selectOutdated(db: Database, some: readonly Ended[]): Promise<string[]> {
  const rows = some.map(({ host, grounds }) => [host, ...grounds]);
  const outdated = await sql<{ host: string }>`select column1 as host from ${wanted(rows)}
    where (column2 <> '' and (select id from varys_results where id = column2) is null)
    or (select max((select id from varys_results where host = latest.host and name = latest.name
        and id > column3 and id < column4 and status <> 'collected' and timestamp <= ${horizon()}
        order by id limit 1))
      from varys_latest as latest where host = column1) is not null`.execute(db);
  return outdated.rows.map(({ host }) => host);
}

/** From the first result of the check that is asked about, to its last if it is retired. */
async function ownTime(connection: Connection, { during, retired }: Reporter): Promise<Range> {
  if (!during) return { from: -Infinity, to: Infinity };
  const { rows } = await connection.use((db) =>
    sql<{ timestamp: string }>`select timestamp from varys_results where id = (select min(id)
      from varys_results where host = ${during.host} and name = ${during.check})`.execute(db),
  );
  const from = Date.parse((rows[0] ?? during).timestamp);
  return { from, to: retired.has(during.id) ? Date.parse(during.timestamp) : Infinity };
}

/**
 * Remembers what it has searched. A late result or retention can undo an absence, but leaves a host
 * that was heard from as it was, so only the absences of a page have to be looked at again.
 */
export class Absences {
  readonly #connection: Connection;
  readonly #searched = new Map<string, Searched>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async read(query: AbsenceQuery): Promise<Absence[]> {
    // Where hosts are often silent, one day fills the page, and the rest need not be searched.
    const from = (timeOfId(query.before ?? '') || Date.now()) - DAY;
    if (from > query.from) {
      const page = await this.#page({ ...query, from });
      if (timeOfId(page[query.limit - 1]?.id ?? '') > from) return page;
    }
    return this.#page(query);
  }

  async #page(query: AbsenceQuery, isRetry = false): Promise<Absence[]> {
    const { hosts, staleAfter, from, oldest = '', limit } = query;
    const before = query.before || END;
    const [open, ended]: [Absence[], Ended[][]] = [[], []];
    for (const host of hosts) {
      const watched = { ...host, staleAfter };
      const own = await ownTime(this.#connection, host);
      const isOwn = (absence?: Absence): boolean => !absence || Date.parse(absence.start) <= own.to;
      const absence = await readOpen(this.#connection, watched);
      if (absence && isOwn(absence)) open.push(absence);
      const found = await this.#endedOf(watched, from);
      ended.push(found.filter(({ end, absence }) => end > own.from && isOwn(absence)));
    }
    const candidates = ended.flat().filter(({ id, end }) => id < before && end > from);
    const page = [...open, ...candidates.flatMap(({ absence }) => absence ?? [])]
      .filter(({ id }) => id > oldest && id < before)
      .sort(newestFirst)
      .slice(0, limit);
    // One that began earlier may have been cut in two, with the later part on this page.
    const floor = page[limit - 1]?.id ?? oldest;
    const doubtful = candidates.filter(({ id, grounds }) => id >= floor || grounds[2] >= floor);
    let isSound = true;
    for (; doubtful.length; await nextTurn()) {
      const some = doubtful.splice(0, CHECKED_AT_ONCE);
      for (const host of await this.#connection.use((db) => selectOutdated(db, some))) {
        this.#searched.delete(host);
        isSound = false;
      }
    }
    // Only once, since results that keep arriving could undo each new search.
    return isSound || isRetry ? page : this.#page(query, true);
  }

  /** Searches only before and after what is known. */
  async #endedOf(watched: Watched, from: number): Promise<Ended[]> {
    const { host, latest, retired, staleAfter } = watched;
    // A verdict that is from the future, or was not stored, hides the last that counts.
    const heard = isPlain(latest)
      ? latest
      : await this.#connection.use((db) => selectBeside(db, host, '<', END));
    const to = Math.max(0, ...heard.map(({ timestamp }) => Date.parse(timestamp) || 0));
    const owing = latest.filter(({ id }) => !retired.has(id));
    const patience = Math.min(
      ...owing.map((each) => patienceWith([each], staleAfter) + slackFor(owing, staleAfter)),
    );
    const key = [
      staleAfter,
      ...latest.map(({ check }) => check).sort(),
      ...[...retired].sort(),
    ].join();
    const old = this.#searched.get(host);
    const known = old?.key === key && old.to <= to ? old : undefined;
    const ranges = known ? [{ from, to: Math.min(known.from, to) }] : [{ from, to }];
    // No silence fits between two verdicts that are this close.
    if (known && to - known.to > Math.min(patience, known.patience))
      ranges.push({ from: known.to, to });
    let ended = known?.ended ?? [];
    for (const range of ranges.filter((each) => each.from < each.to)) {
      const all = [...ended, ...(await search(this.#connection, watched, range))];
      ended = [...new Map(all.map((each) => [each.id, each])).values()];
      await nextTurn();
    }
    const kept = Math.min(from, Math.max(known?.from ?? from, to - LONGEST_KEPT));
    ended = ended.filter(({ end }) => end > kept);
    this.#searched.set(host, { key, from: kept, to, patience, ended });
    return ended;
  }
}
