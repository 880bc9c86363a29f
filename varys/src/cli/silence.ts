import { randomBytes } from 'node:crypto';
import { DURATION_HINT, durationDoubt, parseDuration } from '../duration.ts';
import { failInput, VarysError, warn } from '../errors.ts';
import { type OpenSilence, openSilences, taggedAmong } from '../fleet/silences.ts';
import type { Silence } from '../store/silence-book.ts';
import type { Workspace } from '../workspace.ts';
import { columns, printable } from './format/terminal.ts';

const LONGEST = 366 * 86_400_000;
const LONGEST_REASON = 500;

interface Flags {
  readonly tag?: string[];
  readonly all?: boolean;
  readonly host?: string;
  readonly reason?: string;
}

function scopeOf({ checks, tags }: Silence): string {
  return [...checks, ...tags.map((tag) => `tag ${tag}`)].join(', ') || 'everything';
}

/** What can be silenced on a host. Another host's instances are known from the store. */
async function instancesOn(
  workspace: Workspace,
  host: string,
): Promise<readonly { name: string; tags?: readonly string[] | undefined }[]> {
  if (host === workspace.runner.host) {
    // Or it would go to a file that no server reads.
    if (!workspace.configFile)
      throw new VarysError('There is no varys.yml here. Name the one that alerts with --config.');
    return workspace.targets.all.filter(({ isInstance }) => isInstance);
  }
  const store = workspace.existingStore();
  const found = [
    ...(await store.rosters()).flatMap((roster) => (roster.host === host ? roster.listings : [])),
    ...(await store.latest(host)).map(({ check }) => ({ name: check })),
  ];
  return found.length ? found : failInput('--host', `the store knows no host "${host}"`);
}

export async function addSilence(
  workspace: Workspace,
  duration: string,
  names: readonly string[],
  { tag: tags = [], all, host = workspace.runner.host, reason }: Flags,
): Promise<void> {
  const length = parseDuration(duration);
  if (!length || length > LONGEST)
    throw new VarysError(
      `Expected ${DURATION_HINT}, up to 366d, and not "${duration}". For example: varys silence 2h --all`,
    );
  const doubt = durationDoubt(duration);
  if (doubt) warn(`${doubt}.`);
  if (!all === !(names.length + tags.length))
    throw new VarysError('Say what to silence: either instances and --tag, or --all.');
  if (reason && reason.length > LONGEST_REASON)
    failInput('--reason', `at most ${LONGEST_REASON} characters`);
  const instances = await instancesOn(workspace, host);
  const spelling = (kind: string, given: string, known: string[], isSame: typeof Object.is) => {
    const found = known.find((each) => isSame(each, given));
    if (found !== undefined) return found;
    const choices = [...new Set(known)].join(', ') || 'none';
    throw new VarysError(`There is no ${kind} "${given}" on ${host}. There are: ${choices}.`);
  };
  const knownNames = instances.map(({ name }) => name);
  const knownTags = instances.flatMap((each) => each.tags ?? []);
  const silence: Silence = {
    id: randomBytes(4).toString('hex'),
    host,
    checks: names.map((name) =>
      spelling('instance', name, knownNames, (a, b) => a.toLowerCase() === b.toLowerCase()),
    ),
    tags: tags.map((tag) => spelling('tag', tag, knownTags, Object.is)),
    tagged: taggedAmong(instances, tags),
    reason,
    until: new Date(Date.now() + length).toISOString(),
  };
  const { silences, runner } = workspace;
  await silences.add(silence, runner.host);
  console.log(
    printable(
      `Silenced ${scopeOf(silence)} on ${host} until ${silence.until}. To end it sooner: varys silence lift ${silence.id}`,
    ),
  );
  // By a day, so that a clock that is wrong here ends nobody else's.
  const old = new Date(Date.now() - 86_400_000).toISOString();
  const ended = (await silences.all()).filter(({ until }) => until && until < old);
  await silences.remove(ended).catch(() => {});
}

async function inForce(workspace: Workspace): Promise<OpenSilence[]> {
  const open = await openSilences(workspace);
  const { problem } = workspace.silences;
  if (problem) warn(`${problem} Its silences are as they were last seen.`);
  return open;
}

export async function listSilences(workspace: Workspace, format: string): Promise<void> {
  const open = await inForce(workspace);
  if (format === 'json') {
    const shown = open.map(({ id, host, checks, tags, until, reason, window }) => {
      return { id, host, instances: checks, tags, until, reason, recurring: !!window };
    });
    return console.log(JSON.stringify(shown, null, 2));
  }
  const rows = open.map((each) => {
    const { id, window, host, until, reason = '' } = each;
    return [window ? '(window)' : id, host, scopeOf(each), until, reason];
  });
  const head = ['id', 'host', 'silences', 'until', 'reason'];
  console.log(rows.length ? columns([head, ...rows]).join('\n') : 'Nothing is silenced.');
}

export async function liftSilences(
  workspace: Workspace,
  ids: readonly string[],
  { all, host = workspace.runner.host }: Flags,
): Promise<void> {
  if (!all === !ids.length)
    throw new VarysError('Say what to lift: either ids from `varys silence list`, or --all.');
  const open = await inForce(workspace);
  const chosen = all
    ? open.filter((each) => each.host === host && !each.window)
    : [...new Set(ids)].map((id) => {
        const found = open.find((each) => each.id === id);
        if (found && !found.window) return found;
        throw new VarysError(
          found
            ? `${id} is a recurring window. Change it in the varys.yml of ${found.host}.`
            : `No silence "${id}" is in force. See: varys silence list`,
        );
      });
  await workspace.silences.remove(chosen);
  console.log(`Lifted ${chosen.length} ${chosen.length === 1 ? 'silence' : 'silences'}.`);
}
