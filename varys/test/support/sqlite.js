import { DatabaseSync } from '@photostructure/sqlite';

/** Gives the rows of one `select`, or runs any other statements. */
export function runSql(file, text) {
  const sqlite = new DatabaseSync(file, { timeout: 5000 });
  try {
    if (!text.startsWith('select')) return sqlite.exec(text);
    return sqlite
      .prepare(text)
      .all()
      .map((row) => ({ ...row }));
  } finally {
    sqlite.close();
  }
}
