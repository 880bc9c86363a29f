import { type Kysely, SqliteAdapter, sql } from 'kysely';
import type { Status } from '../result.ts';

export interface ResultRow {
  /** A version 7 UUID, so ordering by it orders by time. */
  id: string;
  timestamp: string;
  host: string;
  name: string;
  status: Status;
  /** The whole result, as JSON. */
  result: string;
}

/** A summary of a block of results. It is no part of the format: any may be missing. */
export interface DigestRow {
  host: string;
  name: string;
  /** What else the summary depends on. */
  rule: string;
  after_id: string;
  first_id: string;
  last_id: string;
  size: number;
  earliest: string;
  verdicts: string;
  readings: string;
}

export interface Tables {
  varys_schema: { version: number };
  varys_results: ResultRow;
  varys_latest: ResultRow;
  /** Results that wait in an agent's file for PostgreSQL. */
  varys_outbox: { id: string; destination: string; result: string };
  varys_state: { key: string; value: string };
  varys_digests: DigestRow;
}

export type Database = Kysely<Tables>;

export function isSqlite(db: Database): boolean {
  return db.getExecutor().adapter instanceof SqliteAdapter;
}

/** Written out, so that the planner matches it with the partial indexes. */
export const IS_FAILURE = sql<boolean>`status in ('failed', 'error')`;
