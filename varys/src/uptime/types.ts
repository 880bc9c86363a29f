import type { Figure, Result } from '../result.ts';

/** One check on one host, spelled as it is stored. */
export interface Subject {
  readonly host: string;
  readonly check: string;
  /** For how long a result that promised no next run counts, in milliseconds. */
  readonly staleAfter: number;
}

/** Milliseconds since 1970, from `from` up to but not including `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A time in which a check was up or down throughout. */
export interface Span extends Range {
  readonly isUp: boolean;
}

export interface Share {
  readonly up_ms: number;
  readonly down_ms: number;
  readonly unknown_ms: number;
  /** Up, as a part of up and down together. Null if all is unknown. */
  readonly ratio: number | null;
}

export type Uptime = Readonly<Record<'24h' | '7d' | '30d', Share>>;

/** Failures and errors with no pass between them. */
export interface Incident {
  /** Of its first result, as are `start`, `status` and `cause`. */
  readonly id: string;
  readonly host: string;
  readonly check: string;
  readonly start: string;
  /** When it passed again, or was retired. Null while it is open. */
  readonly end: string | null;
  /** An open one counts until now, or until its last result went stale. */
  readonly duration_ms: number;
  readonly status: 'failed' | 'error';
  readonly cause: string;
  /** How many results failed. */
  readonly failures: number;
}

export interface IncidentQuery extends Subject {
  /** No run is to follow, so none of them is open. */
  readonly isRetired?: boolean | undefined;
  /** Only those that are open, or ended at this time or later. */
  readonly since?: Date | undefined;
  /** Only those older than the one with this id. */
  readonly before?: string | undefined;
  /** Only those with this id or a later one. */
  readonly oldest?: string | undefined;
  readonly limit: number;
}

export interface SeriesQuery extends Subject, Range {
  /** The most points of one figure; at least 2. */
  readonly points: number;
}

/** The values of one step of time. */
export interface Point {
  /** Midway between the first and the last of them. */
  readonly time: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  readonly count: number;
  /** The point before went stale, or a failure gave no figure, so no line joins them. */
  readonly isAfterGap: boolean;
}

export interface Series {
  /** Its newest reading, with the unit and the thresholds. */
  readonly figure: Figure;
  /** Oldest first. A step with no value has none. */
  readonly points: readonly Point[];
}

/** A time in which a host stored no verdict, though one was due. */
export interface Absence extends Pick<Incident, 'host' | 'end' | 'duration_ms'> {
  /** Sorts among the incidents' ids, just after that of the host's last result. */
  readonly id: string;
  /** When it was last heard from. */
  readonly start: string;
}

/** A host that may have been silent. */
export interface Reporter {
  readonly host: string;
  /** The latest verdict of each of its checks. */
  readonly latest: readonly Result[];
  /** The ids of those that no run is to follow. */
  readonly retired: ReadonlySet<string>;
  /** The latest result of one check, to whose time the absences are kept. */
  readonly during?: Result | undefined;
}

export interface AbsenceQuery
  extends Pick<IncidentQuery, 'staleAfter' | 'before' | 'oldest' | 'limit'> {
  readonly hosts: readonly Reporter[];
  /** Only those that are open, or ended after this time. */
  readonly from: number;
}

/** What the overview shows of a check's past. */
export interface Lately {
  readonly timeline: readonly Span[];
  /** When its outage began, if its latest result is a failure. */
  readonly downSince: string | undefined;
}
