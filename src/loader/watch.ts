// Whether a page that a browser shows is out of date.
import { basename, dirname } from 'node:path';
import { Changes, filesIn, moment } from '../files/changes.ts';
import { isBodyFile } from '../files/find.ts';
import { isScript } from '../files/module-syntax.ts';
import { findUp, statOf } from '../files/scan.ts';
import type { Watch } from '../views/views.ts';

/**
 * An edit to a module may be about to restart the server, as `tsx watch` and `node --watch` do after
 * 100 and 200 ms. A page that reloaded in between would find no server.
 */
const RESTART_MS = 400;

const isSetting = (file: string): boolean => /^package\.json$|\.config\./.test(basename(file));

function isJustSaved(file: string): boolean {
  return Math.abs(Date.now() - (statOf(file)?.ctimeMs ?? 0)) < RESTART_MS;
}

export function watchFiles(folders: readonly string[], imported: ReadonlySet<string>): Watch {
  const own = new Changes(folders, imported);
  const [first = '.'] = folders;
  const root = dirname(findUp(first, 'package.json') ?? first);
  // An error's fix may be a file that nothing has imported yet, a setting or a package.
  const project = new Changes([root], []);
  const changedAt = (hasFailed = false): number =>
    hasFailed ? project.look(isSetting) : own.look();
  return {
    now(hasFailed) {
      changedAt(hasFailed);
      return moment();
    },
    isOutdated: (since, hasFailed) => changedAt(hasFailed) > since,
    // The routes' modules count too, though no view imports them.
    mayRestart: () =>
      [...imported].some((file) => !isBodyFile(file) && isJustSaved(file)) ||
      filesIn(root).some((file) => isScript(file) && isJustSaved(file)),
  };
}
