import { execFileSync } from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT, temporaryProject } from '../lib/project.js';

export const VARYS = join(ROOT, 'varys/dist/main.js');
const { DatabaseSync } = createRequire(VARYS)('@photostructure/sqlite');
const MONTH = 30 * 86_400_000;

const EVENLY = 'cast(:now - (:count - n) * :every as integer)';
const FLEET = { time: EVENLY, host: 'n % 100', check: 'n / 100 % 10' };
// 20 hosts run five checks in each round, up to 0.8 s late.
const CRON = {
  time: 'cast(:now - 60000 - (:count - 1 - n) / 100 * 100 * :every + n / 5 * 7919 % 800 + n % 5 * 3 as integer)',
  host: 'n / 5 % 20',
  check: 'n % 5',
};

/** SQL for the nth result. */
const SHAPES = {
  // One result in 47 fails, and the ten checks of host-0 have been failing all along.
  failing: { ...FLEET, passes: 'n % 47 and n % 100' },
  healthy: { ...FLEET, passes: 'n % cast(:count / 10 + 3 as integer)' },
  cron: { ...CRON, passes: 'true' },
};

const rowsOf = ({ time, host, check, passes }) => `with recursive
  numbers(n) as (select 0 union all select n + 1 from numbers where n + 1 < :count),
  times as (select n, ${time} as time from numbers),
  rows as (select
    printf('%08x-%04x-7000-8000-%012x', time >> 16, time & 65535, n) as id,
    strftime('%Y-%m-%dT%H:%M:%fZ', time / 1000.0, 'unixepoch') as timestamp,
    'host-' || (${host}) as host, 'Check' || (${check}) as name,
    iif(${passes}, 'passed', 'failed') as status from times)
  select *, printf('{"id":"%s","timestamp":"%s","host":"%s","check":"%s","status":"%s",%s',
    id, timestamp, host, name, status, :rest) from rows`;

/** A folder with `count` copies of a real result over 30 days. */
export function projectWithHistory(count, shape = 'failing') {
  const cwd = temporaryProject();
  const { id, timestamp, host, check, status, ...rest } = JSON.parse(
    execFileSync(process.execPath, [VARYS, 'load', '--format', 'json'], { cwd }),
  );
  const db = new DatabaseSync(join(cwd, 'checks.sqlite'), { defensive: false });
  const indexes = db
    .prepare("select name, sql from sqlite_master where type = 'index' and sql is not null")
    .all();
  db.exec('pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000');
  db.exec('delete from varys_results; delete from varys_latest');
  for (const { name } of indexes) db.exec(`drop index ${name}`);
  db.prepare(`insert into varys_results ${rowsOf(SHAPES[shape])}`).run({
    count: BigInt(count),
    now: Date.now(),
    every: MONTH / count,
    rest: JSON.stringify(rest).slice(1),
  });
  for (const { sql } of indexes) db.exec(sql);
  db.exec(`insert or ignore into varys_latest
    select * from varys_results order by id desc limit 1000`);
  db.exec('pragma journal_mode = wal');
  db.close();
  return cwd;
}

/** The same, made only once if VARYS_STORES names a folder on the temporary folder's disk. */
export function keptHistory(count, shape = 'failing') {
  if (!process.env.VARYS_STORES) return projectWithHistory(count, shape);
  const cwd = join(
    process.env.VARYS_STORES,
    shape === 'failing' ? String(count) : `${shape}-${count}`,
  );
  if (!existsSync(cwd)) renameSync(projectWithHistory(count, shape), cwd);
  return cwd;
}

/** Repeats the last results of the `count` checks that have waited longest, as of now. */
export function addResults(cwd, count) {
  const db = new DatabaseSync(join(cwd, 'checks.sqlite'), { timeout: 10_000 });
  const rows = db.prepare('select * from varys_latest order by id limit ?').all(count);
  const inserts = ['results', 'latest'].map((table) =>
    db.prepare(
      `replace into varys_${table} values (:id, :timestamp, :host, :name, :status, :result)`,
    ),
  );
  db.exec('begin immediate');
  for (const row of rows) {
    const now = new Date();
    const hex = now.getTime().toString(16).padStart(12, '0');
    const id = `${hex.slice(0, 8)}-${hex.slice(8)}-7${crypto.randomUUID().slice(15)}`;
    const timestamp = now.toISOString();
    const result = JSON.stringify({ ...JSON.parse(row.result), id, timestamp });
    for (const insert of inserts) insert.run({ ...row, id, timestamp, result });
  }
  db.exec('commit');
  db.close();
}
