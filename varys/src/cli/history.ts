import { once } from 'node:events';
import { stringify } from 'csv-stringify/sync';
import { durationDoubt } from '../duration.ts';
import { warn } from '../errors.ts';
import { type Result, summaryOf } from '../result.ts';
import { parseHistoryQuery, withStoredHost } from '../store/history-query.ts';
import type { HistoryQuery, Store } from '../store/store.ts';
import type { Workspace } from '../workspace.ts';
import { prettyList } from './format/pretty.ts';

const PAGE = 1000;
const COLUMNS = [
  'timestamp',
  'host',
  'check',
  'status',
  'duration_ms',
  'summary',
  'input',
  'info',
  'test_result',
  'id',
];

async function* pagesOf(store: Store, query: HistoryQuery): AsyncGenerator<Result[]> {
  let { before, limit: left } = query;
  while (left > 0) {
    const page = await store.history({ ...query, before, limit: Math.min(PAGE, left) });
    yield page;
    if (page.length < PAGE) return;
    before = page.at(-1)?.id;
    left -= PAGE;
  }
}

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

async function writeJson(pages: AsyncIterable<Result[]>): Promise<void> {
  let count = 0;
  for await (const page of pages) {
    await write(page.map((result) => `${count++ ? ',' : '['}\n${JSON.stringify(result)}`).join(''));
  }
  await write(count ? '\n]\n' : '[]\n');
}

async function writeCsv(pages: AsyncIterable<Result[]>): Promise<void> {
  let header = true;
  for await (const page of pages) {
    const records = page.map((result) => ({
      ...result,
      summary: summaryOf(result),
      info: JSON.stringify(result.info),
    }));
    // A spreadsheet would run a cell that starts with = or the like.
    await write(stringify(records, { header, columns: COLUMNS, escape_formulas: true }));
    header = false;
  }
}

interface HistoryFlags {
  readonly format: string;
  readonly failed?: boolean;
  readonly host?: string;
  readonly since?: string;
  readonly limit?: string;
}

export async function historyCommand(
  workspace: Workspace,
  check: string | undefined,
  flags: HistoryFlags,
): Promise<void> {
  const { format, failed, ...filters } = flags;
  const all = Number.POSITIVE_INFINITY;
  const typed = parseHistoryQuery(
    { ...filters, check, failed: String(!!failed) },
    format === 'pretty' ? 50 : all,
    all,
  );
  const doubt = durationDoubt(flags.since ?? '');
  if (doubt) warn(`--since: ${doubt}.`);
  const store = workspace.existingStore();
  const query = await withStoredHost(store, typed);
  if (format === 'json') return writeJson(pagesOf(store, query));
  if (format === 'csv') return writeCsv(pagesOf(store, query));
  const results = await store.history({ ...query, limit: query.limit + 1 });
  console.log(results.length ? prettyList(results.slice(0, query.limit)) : 'No results.');
  if (results.length > query.limit && !flags.limit)
    warn('there are older results; raise --limit to see them.');
}
