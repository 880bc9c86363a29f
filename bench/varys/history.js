import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT, temporaryProject } from '../lib/project.js';

export const VARYS = join(ROOT, 'varys/dist/main.js');
const Sqlite = createRequire(VARYS)('better-sqlite3');

/** A folder whose history has `count` copies of a real result, from 100 hosts with 10 checks each. */
export function projectWithHistory(count) {
  const cwd = temporaryProject();
  const real = JSON.parse(
    execFileSync(process.execPath, [VARYS, 'diskusage', '--format', 'json'], { cwd }),
  );
  const db = new Sqlite(join(cwd, 'checks.sqlite'));
  const insert = (table) => db.prepare(`insert into varys_${table} values (?, ?, ?, ?, ?, ?)`);
  const [intoResults, intoLatest] = [insert('results'), insert('latest')];
  const now = Date.now();
  db.pragma('cache_size = -500000');
  db.transaction(() => {
    for (let row = 0; row < count; row++) {
      const time = now - (count - row) * 60;
      const hex = time.toString(16).padStart(12, '0');
      const result = {
        ...real,
        id: `${hex.slice(0, 8)}-${hex.slice(8)}-7000-8000-000000000000`,
        timestamp: new Date(time).toISOString(),
        host: `host-${row % 100}`,
        check: `Check${Math.floor(row / 100) % 10}`,
        status: row % 47 ? 'passed' : 'failed',
      };
      const values = [
        result.id,
        result.timestamp,
        result.host,
        result.check,
        result.status,
        JSON.stringify(result),
      ];
      intoResults.run(values);
      if (row >= count - 1000) intoLatest.run(values);
    }
  })();
  db.close();
  return cwd;
}
