// Uptime, incidents and series, each from as few digests as will settle it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { idPrefixAt } from '../ids.ts';
import { isFailure, type Result } from '../result.ts';
import {
  HOUR,
  joinReadings,
  type Readings,
  readingsOf,
  seriesOf,
  stepsOf,
} from '../uptime/readings.ts';
import { timelineOf } from '../uptime/timeline.ts';
import type {
  Incident,
  IncidentQuery,
  Range,
  Series,
  SeriesQuery,
  Span,
  Subject,
} from '../uptime/types.ts';
import { hasPass, joinVerdicts, type Outage, type Verdicts } from '../uptime/verdicts.ts';
import type { Connection } from './connection.ts';
import { type Block, Digests, END, selectBlock } from './digests.ts';
import { selectRecentStatuses } from './select.ts';

const PAGE = 1000;

/** Goes back until `isEnough`, which is given each block's verdicts and its last id. */
async function verdictsBack(
  connection: Connection,
  subject: Subject,
  isEnough: (part: Verdicts, last: string) => boolean,
  top?: string,
): Promise<Verdicts | undefined> {
  const parts: Verdicts[] = [];
  for await (const { content, last } of new Digests(connection, subject, 'verdicts').upTo(top)) {
    if (!content) continue;
    parts.push(content);
    if (isEnough(content, last)) break;
  }
  return joinVerdicts(parts.reverse());
}

export async function readTimeline(
  connection: Connection,
  query: Subject & Range,
): Promise<Span[]> {
  // An id is never behind its timestamp, so a lower id was made before the range.
  const start = idPrefixAt(Math.floor(query.from));
  return timelineOf(await verdictsBack(connection, query, (_, last) => last < start), query);
}

export async function readIncidents(
  connection: Connection,
  query: IncidentQuery,
): Promise<Incident[]> {
  const { host, check, since, before, oldest = '', limit } = query;
  const from = since?.getTime() ?? Number.NEGATIVE_INFINITY;
  const start = since ? idPrefixAt(from) : '';
  const isWanted = ({ id, end }: Outage): boolean =>
    (end === null || end >= from) && (!before || id < before) && id >= oldest;
  let ended = 0;
  const verdicts = await verdictsBack(connection, query, (part, last) => {
    // Only a pass shows where the outage after it began.
    const isEnough = last < oldest || (hasPass(part) && (last < start || ended >= limit));
    ended += part.outages.filter((each) => each.end !== null && isWanted(each)).length;
    return isEnough;
  });
  const knownUntil = Math.min(Date.now(), verdicts?.last.to ?? 0);
  const last = verdicts?.outages.at(-1);
  if (last && query.isRetired) last.end ??= Math.max(last.start, knownUntil);
  return (verdicts?.outages ?? [])
    .filter(isWanted)
    .reverse()
    .slice(0, limit)
    .map(({ id, start, end, status, cause, failures }) => ({
      id,
      host,
      check,
      start: new Date(start).toISOString(),
      end: end === null ? null : new Date(end).toISOString(),
      duration_ms: Math.max(0, (end ?? knownUntil) - start),
      status,
      cause,
      failures,
    }));
}

async function outageStart(
  connection: Connection,
  failure: Result,
  staleAfter: number,
): Promise<string> {
  // Most outages are short, and the statuses alone settle those.
  const recent = await connection.use((db) => selectRecentStatuses(db, failure));
  let start = failure.timestamp;
  for (const { status, timestamp } of recent) {
    if (isFailure(status)) start = timestamp;
    // It may be a retirement, which only the whole result shows.
    else if (status === 'collected') break;
    else return start;
  }
  const subject = { host: failure.host, check: failure.check, staleAfter };
  const outage = (await verdictsBack(connection, subject, hasPass, failure.id))?.outages.at(-1);
  return outage?.end === null ? new Date(outage.start).toISOString() : start;
}

export async function readDownSince(
  connection: Connection,
  latest: readonly Result[],
  staleAfter: number,
): Promise<Map<string, string>> {
  const starts = new Map<string, string>();
  for (const result of latest)
    if (isFailure(result.status))
      starts.set(result.id, await outageStart(connection, result, staleAfter));
  return starts;
}

export async function readSeries(connection: Connection, query: SeriesQuery): Promise<Series[]> {
  const steps = stepsOf(query);
  const start = idPrefixAt(steps.from);
  const parts: (readonly Readings[])[] = [];
  if (steps.step >= HOUR) {
    for await (const { content, after } of new Digests(connection, query, 'readings').upTo()) {
      parts.push(content);
      if (after < start) break;
    }
  } else {
    // Digests keep hours, so shorter steps need the results themselves.
    for (let last: string | undefined = END; last; await nextTurn()) {
      const block: Block = { after: start, last };
      const found = await connection.use((db) => selectBlock(db, query, block, PAGE + 1));
      const results = found.slice(0, PAGE).reverse();
      parts.push(
        joinReadings(
          results.flatMap((each) => readingsOf(each, query.staleAfter)),
          steps.step,
        ),
      );
      last = found[PAGE]?.id;
    }
  }
  return seriesOf(parts.reverse().flat(), steps);
}
