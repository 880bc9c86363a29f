// When a job that reports to Varys is late. Nothing here reads a store or a clock.

/** What an instance of Push expects of its job. */
export interface Terms {
  /** A hash of the token, by which hosts know that they watch the same job. */
  readonly id: string;
  /** The same for terms that are the same. */
  readonly key: string;
  readonly isCron: boolean;
  /** When the first report after `time` is due, and how much later it may come. */
  after(time: number): { readonly due: number; readonly grace: number };
}

export interface Report {
  readonly at: number;
  /** It only says that a run has begun. */
  readonly isStart?: true | undefined;
  readonly isGood: boolean;
  readonly exitStatus?: number | undefined;
  readonly text: string;
}

export interface Job {
  /** How many it has made, which tells a new report from one that is read again. */
  readonly reports: number;
  readonly last?: Report & { readonly took?: number | undefined };
  /** The start of a run that has not reported its end. */
  readonly startedAt?: number | undefined;
  /** The next report is due as if one had come at this time. */
  readonly since: number;
  /** The time since then that does not count, because Varys was down. */
  readonly paused?: number;
  /** Since the last report, an outage of Varys has been taken for the reason that none came. */
  readonly wasExcused?: boolean;
  /** The key of the terms that it has missed. */
  readonly missed?: string | undefined;
}

/** When a report is expected. A run that has started has the grace to end in, as in Healthchecks. */
export function expectation(
  { since, startedAt = 0, paused = 0 }: Job,
  terms: Terms,
): { from: number; until: number; grace: number; isOfRun: boolean } {
  const { due, grace } = terms.after(since);
  const isOfRun = startedAt >= since && startedAt < due + paused + grace;
  const until = (isOfRun ? Math.min(startedAt, due) : due) + paused + grace;
  // An interval is counted from a report that may itself have been late.
  const usually = terms.isCron ? due : due - grace;
  return { from: isOfRun ? startedAt : usually, until, grace, isOfRun };
}

export function afterReport(job: Job, report: Report): Job {
  if (report.isStart) return { ...job, startedAt: report.at };
  const took = job.startedAt && Math.max(0, report.at - job.startedAt);
  return { reports: job.reports + 1, last: { ...report, took }, since: report.at };
}

/** One that waited for the store undoes neither a newer one nor the allowance for that outage. */
export function afterSpooled(job: Job, report: Report): Job {
  if (job.last && job.last.at >= report.at) return job;
  const next = afterReport(job, report);
  return { ...next, since: Math.max(next.since, job.since) };
}

/** A report that was sent during an outage is lost, so one that was expected then is let off. */
export function afterOutage(job: Job, terms: Terms, start: number, end: number): Job {
  if (job.missed) return job;
  const { from, grace } = expectation(job, terms);
  const length = Math.max(0, end - Math.max(start, job.since));
  // Or a server that restarts at the same time each night would never miss the job.
  const isExcused = end >= from && (!job.wasExcused || length > grace);
  if (isExcused) return { ...job, since: end, paused: 0, wasExcused: true };
  return terms.isCron && end < from ? job : { ...job, paused: (job.paused ?? 0) + length };
}

/** A job stays late until it reports or, if `areTermsNew`, until other terms let it off. */
export function afterListening(job: Job, terms: Terms, now: number, areTermsNew: boolean): Job {
  if (job.missed && (job.missed === terms.key || !areTermsNew)) return job;
  const missed = now > expectation(job, terms).until ? terms.key : undefined;
  return missed === job.missed ? job : { ...job, missed };
}
