// The version that a page carries, and whether it is out of date.
import type { Watch } from '../../views/views.ts';

/** One for each adapter, and any adapter answers for them all. A host that reloads makes new ones. */
const watches: WeakRef<Watch>[] = [];

let reloads = 0;

const startedAt = (): number => Math.floor(performance.timeOrigin * 1000);

/** For a host that has run the application again: every open page reloads at once. */
export function outdatePages(): void {
  reloads++;
}

/** Gives the watch's number. */
export function addWatch(watch: Watch): number {
  return watches.push(new WeakRef(watch)) - 1;
}

/** The start of a version. The time of the page's failure follows, or 0. */
export function versionNow(adapter: number, watch: Watch): number[] {
  return [startedAt(), reloads, adapter, watch.now()];
}

export function isOutdated(version: string): boolean {
  const [start, reload, adapter = 0, renderedAt = 0, failedAt] = version.split('.').map(Number);
  const watch = watches[adapter]?.deref();
  const isOwn = start === startedAt();
  if (!watch || (isOwn && reload !== reloads)) return true;
  const hasChanged =
    !isOwn || watch.isOutdated(renderedAt) || (!!failedAt && watch.isOutdated(failedAt, true));
  return hasChanged && !watch.mayRestart();
}
