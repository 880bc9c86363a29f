// Summaries of one check's results, a block at a time, so that a month is read in a few rows.
// Writers know nothing of them. A reader trusts one only while its block holds the results that it
// was made from, and makes those that are missing.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Result } from '../result.ts';
import { HOUR, joinReadings, type Readings, readingsOf } from '../uptime/readings.ts';
import type { Subject } from '../uptime/types.ts';
import { joinVerdicts, type Verdicts, verdictOf } from '../uptime/verdicts.ts';
import { asciiOnly } from './ascii.ts';
import type { Connection } from './connection.ts';
import type { Database, DigestRow } from './schema.ts';
import { resultIn } from './select.ts';

const BLOCK = 128;
/** Most walks end within a few blocks, and each that is fetched has its results counted. */
const BLOCKS_AT_FIRST = 3;
const BLOCKS_AT_ONCE = 32;
/** Raised whenever a digest's content changes, so that each Varys reads only its own kind. */
const EDITION = 2;
/** Sorts after every id, in any collation. */
export const END = 'z';

interface Contents {
  readonly verdicts: Verdicts | undefined;
  readonly readings: readonly Readings[];
}

/** The results with ids above `after`, up to and with `last`. */
export interface Block {
  readonly after: string;
  readonly last: string;
}

const DIGEST = {
  verdicts: (results: readonly Result[], staleAfter: number) =>
    joinVerdicts(results.map((result) => verdictOf(result, staleAfter))),
  readings: (results: readonly Result[], staleAfter: number) =>
    joinReadings(
      results.flatMap((result) => readingsOf(result, staleAfter)),
      HOUR,
    ),
};

export function ruleFor(staleAfter: number): string {
  return `${EDITION} ${staleAfter}`;
}

export async function createTable(db: Database): Promise<void> {
  await sql`create table if not exists varys_digests (
    host text not null, name text not null, rule text not null, last_id text not null,
    after_id text not null, first_id text not null, size integer not null, earliest text not null,
    verdicts text not null, readings text not null)`.execute(db);
  await sql`create unique index if not exists varys_digests_key
    on varys_digests (host, name, rule, last_id)`.execute(db);
}

async function replace(db: Database, row: DigestRow): Promise<void> {
  await db
    .deleteFrom('varys_digests')
    .where(({ and }) => and({ host: row.host, name: row.name, rule: row.rule }))
    .where('last_id', '>', row.after_id)
    .where('after_id', '<', row.last_id)
    .execute();
  await db
    .insertInto('varys_digests')
    .values(row)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** So that nothing of a deleted result stays behind. The table may not be there. */
export async function deleteDigests(
  db: Database,
  host: string,
  before: Date,
  only?: readonly string[],
): Promise<void> {
  await db
    .deleteFrom('varys_digests')
    .where('host', '=', host)
    .$if(!!only, (query) => query.where('name', 'in', only ?? []))
    .where('earliest', '<', before.toJSON() ?? '')
    .execute()
    .catch(() => {});
}

/** One walk back through a check's history. */
export class Digests<Part extends keyof Contents> {
  readonly #connection: Connection;
  readonly #subject: Subject;
  readonly #part: Part;
  readonly #key: Pick<DigestRow, 'host' | 'name' | 'rule'>;
  #canSave = true;

  constructor(connection: Connection, subject: Subject, part: Part) {
    this.#connection = connection;
    this.#subject = subject;
    this.#part = part;
    this.#key = {
      host: subject.host,
      name: subject.check,
      rule: ruleFor(subject.staleAfter),
    };
  }

  /** Every block up to an id, newest first. */
  async *upTo(top = END): AsyncGenerator<Block & { content: Contents[Part] }> {
    let cursor = top;
    for (let below = top, isMore = true; isMore; ) {
      const count = below === top ? BLOCKS_AT_FIRST : BLOCKS_AT_ONCE;
      const stored = await this.#connection.use((db) => this.#stored(db, below, count));
      for (const { after_id: after, last_id: last, content, isSound } of stored) {
        // Two readers at once may have cut the blocks differently.
        if (!isSound || last > cursor) continue;
        yield* this.#made({ after: last, last: cursor }, cursor === top);
        yield { after, last, content: JSON.parse(content) ?? undefined };
        cursor = after;
      }
      isMore = stored.length === count;
      below = stored.at(-1)?.after_id ?? '';
    }
    yield* this.#made({ after: '', last: cursor }, cursor === top);
  }

  /** None where the table is missing, or closed to this user. */
  async #stored(db: Database, below: string, count: number) {
    const inBlock = sql`from varys_results where host = digest.host and name = digest.name
      and id > digest.after_id and id <= digest.last_id`;
    const isSound = sql<boolean | number>`size = (select count(*) ${inBlock})
      and first_id = (select id ${inBlock} order by id limit 1)`;
    return db
      .selectFrom('varys_digests as digest')
      .select(['after_id', 'last_id', isSound.as('isSound')])
      .select(sql.ref<string>(this.#part).as('content'))
      .where(({ and }) => and(this.#key))
      .where('last_id', '<=', below)
      .orderBy('last_id', 'desc')
      .limit(count)
      .execute()
      .catch(() => []);
  }

  /** Digests what no stored block covers. The newest results wait until they fill a block. */
  async *#made(gap: Block, isNewest: boolean): AsyncGenerator<Block & { content: Contents[Part] }> {
    for (let { last } = gap; last > gap.after; ) {
      const block = { after: gap.after, last };
      const found = await this.#connection.use((db) =>
        selectBlock(db, this.#subject, block, BLOCK + 1),
      );
      const after = found[BLOCK]?.id ?? gap.after;
      const results = found.slice(0, BLOCK).reverse();
      const newest = results.at(-1);
      if (!newest) return;
      if (last === END) last = newest.id;
      if (this.#canSave && !(isNewest && block.last === gap.last && found.length < BLOCK))
        await this.#save({ after, last }, results);
      const content = DIGEST[this.#part](results, this.#subject.staleAfter) as Contents[Part];
      yield { after, last, content };
      last = after;
    }
  }

  /** A store that cannot be written to gives the same answers, more slowly. */
  async #save({ after, last }: Block, results: readonly Result[]): Promise<void> {
    const json = (part: keyof Contents): string =>
      asciiOnly(JSON.stringify(DIGEST[part](results, this.#subject.staleAfter) ?? null));
    const times = results.map(({ timestamp }) => timestamp).sort();
    const row: DigestRow = {
      ...this.#key,
      after_id: after,
      last_id: last,
      first_id: results[0]?.id ?? '',
      size: results.length,
      earliest: times[0] ?? '',
      verdicts: json('verdicts'),
      readings: json('readings'),
    };
    await this.#connection.use((db) =>
      replace(db, row)
        .catch(() => createTable(db).then(() => replace(db, row)))
        .catch(() => {
          this.#canSave = false;
        }),
    );
    // A long history is digested in steps, between which writers and requests get their turn.
    await nextTurn();
  }
}

/** Newest first. */
export async function selectBlock(
  db: Database,
  { host, check }: Subject,
  { after, last }: Block,
  limit: number,
): Promise<Result[]> {
  // Asked for whole rows at once, SQLite would go through this check's results on every host.
  const ids = db
    .selectFrom('varys_results')
    .select('id')
    .where(({ and }) => and({ host, name: check }))
    .where('id', '>', after)
    .where('id', '<=', last)
    .orderBy('id', 'desc')
    .limit(limit);
  const select = db.selectFrom('varys_results').selectAll().where('id', 'in', ids);
  return (await select.orderBy('id', 'desc').execute()).map(resultIn);
}
