// Checks again whenever a file changes, until the process is stopped.
import { resolve } from 'node:path';
import { isBodyFile } from '../../files/find.ts';
import { isInstalled, resolveForReading } from '../../files/resolve.ts';
import { findUp, listFolders, statOf } from '../../files/scan.ts';
import { describeFailure } from '../report.ts';
import { Changes } from './changes.ts';
import type { Checker } from './checker.ts';

/** A file's time comes from a coarser clock than `Date.now()`. */
const CLOCK_SLACK_MS = 20;
const SETTINGS = ['tsconfig.json', 'package.json'];
/** Other files among the views, such as sample data, have no types. */
const MAY_HAVE_TYPES = /\.(?:[cm]?[jt]sx?|json)$/;

function listed(folder: string): string[] {
  try {
    return listFolders([folder]).flatMap(({ files }) => [...files.values()]);
  } catch {
    // The check says why.
    return [];
  }
}

/** The files that unresolved imports have come to name. */
function arrivals({ unresolved }: Checker): string[] {
  return unresolved.flatMap((each) => resolveForReading(...each)?.file ?? []);
}

/** The settings, and all that the folders of views now hold. */
function filesAround({ folders }: Checker, place: string): string[] {
  const settings = SETTINGS.flatMap((name) => findUp(folders[0] ?? place, name) ?? []);
  return [...(statOf(place)?.isFile() ? [place] : []), ...settings, ...folders.flatMap(listed)];
}

export async function watchViews(checker: Checker, given: string): Promise<never> {
  const place = resolve(given);
  const changes = new Changes();
  let changed: string[] | undefined;
  let arrived: string[] = [];
  for (;;) {
    const since = Date.now() - CLOCK_SLACK_MS;
    let hasFailed = false;
    const text = await checker.check(changed).then(
      (report) => report.text,
      (error) => {
        // A wrong command is not worth waiting on.
        if (!checker.folders.length) throw error;
        hasFailed = true;
        return `caribou: ${describeFailure(error)}`;
      },
    );
    if (process.stdout.isTTY) console.clear();
    console.log(`${text}\nWatching for changes.\n`);

    const read = checker.files.filter((file) => !isInstalled(file));
    let found: string[];
    let isNewlyResolved: boolean;
    for (;;) {
      const now = arrivals(checker);
      isNewlyResolved = now.some((file) => !arrived.includes(file));
      arrived = now;
      found = changes.among(read, filesAround(checker, place), since);
      if (found.length || isNewlyResolved) break;
      await changes.stirred();
    }
    const isWhole = hasFailed || isNewlyResolved || found.includes(place);
    changed = isWhole
      ? undefined
      : found.filter((file) => isBodyFile(file) || MAY_HAVE_TYPES.test(file));
  }
}
