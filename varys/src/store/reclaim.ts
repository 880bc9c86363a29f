// Gives the space of deleted rows in a SQLite file back to the disk.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { warn } from '../errors.ts';
import type { SqliteConnection } from './sqlite.ts';
import { loadState, putState } from './state.ts';

const MIB = 2 ** 20;
const LARGEST_LOG = 20 * MIB;
const TOLD = 'told of vacuum';
/** A checkpoint for each step keeps the log small, so this needs almost no room on the disk. */
const STEP = `pragma wal_checkpoint(truncate); pragma incremental_vacuum(250); pragma wal_checkpoint(truncate)`;

/** A little free space is left alone, since new results soon fill it. */
export async function reclaim(local: SqliteConnection): Promise<void> {
  const read = (name: string): Promise<number> => local.withDriver((sqlite) => sqlite.pragma(name));
  const pages = await read('freelist_count');
  const free = pages * (await read('page_size'));
  if (free < MIB || pages < (await read('page_count')) / 5) return;
  if (!(await read('auto_vacuum'))) {
    if (await loadState(local, TOLD)) return;
    warn(
      `${local.file} keeps ${Math.round(free / MIB)} MiB for new results. To let it shrink, stop Varys and run this in sqlite3: pragma auto_vacuum = incremental; vacuum;`,
    );
    return local.use((db) => putState(db, TOLD, true));
  }
  for (let left = pages, before = Infinity; left && left < before; await sleep(10)) {
    await local.withDriver((sqlite) => sqlite.exec(STEP));
    // A reader is holding the log back, and more steps would only fill the disk.
    if ((statSync(`${local.file}-wal`, { throwIfNoEntry: false })?.size ?? 0) > LARGEST_LOG) return;
    [before, left] = [left, await read('freelist_count')];
  }
}
