// Which checks are silenced now, by a command or by a recurring window.
import { hash } from 'node:crypto';
import { closingTime } from '../config/window.ts';
import type { Silence } from '../store/silence-book.ts';
import type { Workspace } from '../workspace.ts';

export type OpenSilence = Silence & { readonly until: string };

/** The silence that ends last. Without `check`, only one of the whole host counts. */
export type SilenceLookup = (
  host: string,
  check?: string,
  tags?: readonly string[],
) => OpenSilence | undefined;

function sourceOf({ configFile }: Workspace): string {
  return hash('sha256', configFile ?? '');
}

function ownWindows(workspace: Workspace): Silence[] {
  const [{ host }, source] = [workspace.runner, sourceOf(workspace)];
  return workspace.windows.map(({ instances: checks, tags, reason, ...window }, index) => {
    const id = hash('sha256', `${host} ${source} ${index}`).slice(0, 16);
    return { id, host, checks, tags, reason, window, source };
  });
}

export function publishWindows(workspace: Workspace): Promise<void> {
  const { silences, runner } = workspace;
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

/** Those in force on any host, the last to end first. Never rejects. */
export async function openSilences(workspace: Workspace): Promise<OpenSilence[]> {
  // The stored windows of this host may be out of date, or those of another configuration file.
  const stored = (await workspace.silences.all()).filter(
    ({ host, window }) => !window || host !== workspace.runner.host,
  );
  const now = Date.now();
  return [...stored, ...ownWindows(workspace)]
    .map((silence) => ({ silence, end: endOf(silence, now) }))
    .filter(({ end }) => end > now)
    .sort((left, right) => right.end - left.end)
    .map(({ silence, end }) => ({ ...silence, until: new Date(end).toISOString() }));
}

export async function currentSilences(workspace: Workspace): Promise<SilenceLookup> {
  const open = await openSilences(workspace);
  return (host, check, tags = []) =>
    open.find(
      (silence) =>
        silence.host === host &&
        (!(silence.checks.length + silence.tags.length) ||
          silence.checks.some((name) => name.toLowerCase() === check?.toLowerCase()) ||
          silence.tags.some((tag) => tags.includes(tag))),
    );
}
