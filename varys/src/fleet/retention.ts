// Deletes only what the configuration surely meant. Whatever is in doubt is kept.
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf, warn } from '../errors.ts';
import { idPrefixAt } from '../ids.ts';
import { loadState, putState } from '../store/state.ts';
import { CONFIG_NAMES, type Workspace } from '../workspace.ts';
import { sourceOf } from './configured.ts';

const MINUTE = 60_000;
const BELIEVED_AFTER = 86_400_000;

/** What one configuration remembers from its last pruning of a store. */
interface Memo {
  readonly time: number;
  /** The last leap of the clock, or a pause that looks like one. */
  readonly leap?: { readonly from: number; readonly to: number } | undefined;
  /** Where the store then was, which tells a copy from the original. */
  readonly place?: string;
  readonly told?: string | undefined;
}

/** Before the first pruning, the clock is compared with the last result of an earlier process. */
async function firstMemo({ store, runner, openedAt }: Workspace): Promise<Memo> {
  const [last] = await store.history({ host: runner.host, before: idPrefixAt(openedAt), limit: 1 });
  return { time: last ? Date.parse(last.timestamp) : openedAt };
}

/** The leap that is too recent to be believed, if there is one. */
function doubtedLeap({ time, leap }: Memo, now: number, retention: number): Memo['leap'] {
  if (leap && now >= leap.to && now - leap.to < BELIEVED_AFTER) return leap;
  const longestStep = Math.min(120 * MINUTE, Math.max(10 * MINUTE, retention / 2));
  return now - time > longestStep ? { from: time, to: now } : undefined;
}

/** Beside another configuration, a result that neither lists may be either's. */
async function scopeOf(workspace: Workspace): Promise<{ only?: string[]; notice?: string }> {
  const { store, runner, targets, localFile, configFile = '' } = workspace;
  const others = (await store.rosters()).filter(
    ({ host, source }) => host === runner.host && source !== sourceOf(workspace),
  );
  // The usual file may have stored results without listing anything, as `varys NAME` does.
  const usual = [configFile, localFile].flatMap(
    (file) => CONFIG_NAMES.map((name) => resolve(dirname(file), name)).find(existsSync) ?? [],
  );
  if (!others.length && usual.every((file) => file === configFile)) return {};
  const theirs = new Set(others.flatMap(({ listings }) => listings.map(({ name }) => name)));
  const own = targets.all.filter(({ isInstance }) => isInstance).map(({ name }) => name);
  const only = own.filter((name) => !theirs.has(name));
  const fix = others.length
    ? ` If that is out of use, run \`varys forget ${runner.host}\`, and restart any server.`
    : '';
  return {
    only,
    notice: `${runner.host} has another configuration, so retention deletes only results of the instances that this one alone lists, which are ${only.length} of its ${own.length}.${fix}`,
  };
}

const warned = new WeakSet<Workspace>();

function leaveAlone(workspace: Workspace, reason: string): void {
  if (!warned.has(workspace))
    warn(
      `retention deletes nothing in ${workspace.database ?? workspace.localFile}, since ${reason}. If it should, name it as "store" in ${workspace.configFile}.`,
    );
  warned.add(workspace);
}

async function prune(workspace: Workspace, retention: number): Promise<void> {
  const { store, shared, runner, chosenBy, database, localFile } = workspace;
  if (chosenBy === 'flag') return leaveAlone(workspace, 'only --store names it');
  const key = `retention ${encodeURIComponent(runner.host)} ${sourceOf(workspace)}`;
  const memo = (await loadState<Memo>(shared, key)) ?? (await firstMemo(workspace));
  const place = database ?? localFile;
  if (!database && chosenBy === 'working folder' && (memo.place ?? place) !== place)
    return leaveAlone(workspace, `it came from ${memo.place}`);
  const now = Date.now();
  const leap = doubtedLeap(memo, now, retention);
  const { only, notice } = await scopeOf(workspace);
  if (notice && notice !== memo.told) warn(notice);
  const next: Memo = { time: now, leap, place, told: notice };
  // A full disk is no reason to delete nothing, and a leap that is not saved is found again.
  await shared.use((db) => putState(db, key, next)).catch(() => {});
  await store.prune(runner.host, new Date((leap?.from ?? now) - retention), only);
}

/** Only this host's results: another may keep its own for longer. Never rejects. */
export async function applyRetention(workspace: Workspace): Promise<void> {
  if (workspace.retention)
    await prune(workspace, workspace.retention).catch((error) => warn(messageOf(error)));
}
