// Which checks are silenced, and were, by a command or by a recurring window.
import { hash } from 'node:crypto';
import { closingTime, openings } from '../config/window.ts';
import { isTimeZone } from '../config/zone.ts';
import type { Silence } from '../store/silence-book.ts';
import { putState } from '../store/state.ts';
import type { Range } from '../uptime/types.ts';
import type { Workspace } from '../workspace.ts';
import { sourceOf } from './configured.ts';

export type OpenSilence = Silence & { readonly until: string };

/** The silence that ends last. Without `check`, only one of the whole host counts. */
export type SilenceLookup = (
  host: string,
  check?: string,
  tags?: readonly string[],
) => OpenSilence | undefined;

/** The names of the instances that have one of the tags, if there are tags. */
export function taggedAmong(
  instances: readonly { name: string; tags?: readonly string[] | undefined }[],
  tags: readonly string[],
): string[] | undefined {
  if (!tags.length) return undefined;
  const found = instances.filter((each) => each.tags?.some((tag) => tags.includes(tag)));
  return found.map(({ name }) => name).sort();
}

function ownWindows(workspace: Workspace): Silence[] {
  const [{ host }, source] = [workspace.runner, sourceOf(workspace)];
  return workspace.windows.map(({ instances: checks, tags, reason, ...window }, index) => {
    const id = hash('sha256', `${host} ${source} ${index}`).slice(0, 16);
    const tagged = taggedAmong(workspace.targets.all, tags);
    return { id, host, checks, tags, tagged, reason, window, source };
  });
}

/** Marks the spool in which this configuration looks for silences while PostgreSQL is down. */
export function spoolKey(workspace: Workspace): string {
  return `spool of ${sourceOf(workspace)}`;
}

export async function publishWindows(workspace: Workspace): Promise<void> {
  const { silences, runner, database, local } = workspace;
  if (database) await local.use((db) => putState(db, spoolKey(workspace), true)).catch(() => {});
  return silences.publish(runner.host, sourceOf(workspace), ownWindows(workspace));
}

function endOf({ window, until }: Silence, now: number): number {
  try {
    return (window ? closingTime(window, now) : Date.parse(until ?? '')) || 0;
  } catch {
    // Another host may know a time zone that this one does not.
    return 0;
  }
}

async function knownSilences(workspace: Workspace): Promise<Silence[]> {
  // The stored windows of this host may be out of date, or those of another configuration file.
  const stored = (await workspace.silences.all()).filter(
    ({ host, window }) => !window || host !== workspace.runner.host,
  );
  return [...stored, ...ownWindows(workspace)];
}

/** Those in force on any host, the last to end first. Never rejects. */
export async function openSilences(workspace: Workspace): Promise<OpenSilence[]> {
  const known = await knownSilences(workspace);
  const now = Date.now();
  return known
    .map((silence) => ({ silence, end: endOf(silence, now) }))
    .filter(({ end }) => end > now)
    .sort((left, right) => right.end - left.end)
    .map(({ silence, end }) => ({ ...silence, until: new Date(end).toISOString() }));
}

function covers(
  silence: Silence,
  host: string,
  check?: string,
  tags: readonly string[] = [],
): boolean {
  return (
    silence.host === host &&
    (!(silence.checks.length + silence.tags.length) ||
      silence.checks.some((name) => name.toLowerCase() === check?.toLowerCase()) ||
      silence.tags.some((tag) => tags.includes(tag)))
  );
}

export async function currentSilences(workspace: Workspace): Promise<SilenceLookup> {
  const open = await openSilences(workspace);
  return (host, check, tags) => open.find((silence) => covers(silence, host, check, tags));
}

/** A time in which a silence was in force. */
export interface Hush extends Range {
  readonly silence: Silence;
}

/** In the order of their starts. Without `check`, only those of the whole host count. */
export type HushLookup = (host: string, check?: string, tags?: readonly string[]) => Hush[];

/** A tag that a check has gained or lost since changes nothing of the past. */
function tagsThen({ tagged, tags }: Silence, check = '', now?: readonly string[]) {
  return tagged ? (tagged.includes(check) ? tags : []) : now;
}

/** A window counts for the time in which it was in effect. Never rejects. */
export async function pastSilences(workspace: Workspace, range: Range): Promise<HushLookup> {
  const [book, own] = [workspace.silences, sourceOf(workspace)];
  const silences = [...(await book.all()), ...(await book.ended())].filter(
    ({ window, host, source }) => !window || host !== workspace.runner.host || source === own,
  );
  // Hosts tend to share their windows, whose times are slow to work out.
  const times = new Map<string, [number, number][]>();
  const hushesOf = (silence: Silence): Hush[] => {
    const { window, from = '', until = '' } = silence;
    if (!window) return [{ silence, from: Date.parse(from), to: Date.parse(until) }];
    const key = JSON.stringify(window);
    if (!times.has(key))
      times.set(key, isTimeZone(window.zone) ? openings(window, range.from, range.to) : []);
    const [first, last] = [Date.parse(from) || 0, Date.parse(until) || Infinity];
    return (times.get(key) ?? [])
      .map(([from, to]) => ({ silence, from: Math.max(from, first), to: Math.min(to, last) }))
      .filter(({ from, to }) => from < to);
  };
  return (host, check, tags) =>
    silences
      .filter((silence) => covers(silence, host, check, tagsThen(silence, check, tags)))
      .flatMap(hushesOf)
      .filter(({ from, to }) => from < range.to && to > range.from)
      .sort((left, right) => left.from - right.from);
}
