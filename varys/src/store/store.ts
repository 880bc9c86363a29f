import type { Result } from '../result.ts';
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
import type { Roster } from './roster.ts';

/** A result and its JSON. */
export interface Entry {
  readonly result: Result;
  readonly json: string;
}

export interface HistoryQuery {
  readonly check?: string | undefined;
  readonly host?: string | undefined;
  readonly since?: Date | undefined;
  readonly failed?: boolean | undefined;
  /** Only results older than the one with this id. */
  readonly before?: string | undefined;
  readonly limit: number;
}

/** Results that are only in this machine's file. */
export interface Backlog {
  readonly waiting: number;
  readonly refused: number;
}

/** Every method rejects with a VarysError that names the store and the cause. */
export interface Store {
  /** Resolves once the result would survive this process being killed. */
  add(entry: Entry): Promise<void>;
  /** Newest first. */
  history(query: HistoryQuery): Promise<Result[]>;
  /** The newest verdict of each check on each host, or on one. */
  latest(host?: string): Promise<Result[]>;
  /** Those that have a result in `latest`. */
  hosts(): Promise<string[]>;
  /** When a check was up and down, oldest first. The time between spans is unknown. */
  timeline(query: Subject & Range): Promise<Span[]>;
  /** The same for many checks, by the id of each one's latest result. Quick for a range that moves on. */
  recent(latest: readonly Result[], range: Range, staleAfter: number): Promise<Map<string, Lately>>;
  uptime(subject: Subject): Promise<Uptime>;
  /** Newest first. */
  incidents(query: IncidentQuery): Promise<Incident[]>;
  /** When hosts were silent, newest first. */
  absences(query: AbsenceQuery): Promise<Absence[]>;
  /** For each of these results that is a failure, by its id: when its outage began. */
  downSince(latest: readonly Result[], staleAfter: number): Promise<Map<string, string>>;
  /** Each figure's values. The range is widened to whole steps. */
  series(query: SeriesQuery): Promise<Series[]>;
  /** Deletes one host's older results, or `only` some checks'. Each newest verdict stays known. */
  prune(host: string, before: Date, only?: readonly string[]): Promise<void>;
  /** Drops a host, or one of its checks, from `latest`. Resolves to how many checks that was. */
  forget(host: string, check?: string): Promise<number>;
  /** The id of a host's last run, or '' if none can be found. Never rejects. */
  newestId(host: string): Promise<string>;
  rosters(): Promise<Roster[]>;
  publish(roster: Roster): Promise<void>;
  /** Rejects unless a result of this host would reach the store now. */
  probe(host: string): Promise<void>;
  backlog(): Promise<Backlog>;
  /** Lets the refused results wait for delivery again. */
  retryRefused(): Promise<void>;
  close(): Promise<void>;
}
