import { a, details, input, label, pre, summary, td, tr } from 'caribou/html';
import type { Result } from '../result.ts';
import { checkPath, PATHS } from './links.ts';
import { badge, clipped, lineOf, listing } from './parts.ts';
import { RecordsPage } from './records-page.ts';
import { moment } from './times.ts';

const LONGEST_JSON = 10_000;

function row(result: Result): void {
  const { timestamp, status, host, check } = result;
  tr(() => {
    td(() => moment(timestamp, true));
    td(() => badge(status));
    td(() => a({ href: checkPath(host, check) }, `${check} on ${host}`));
    td(() =>
      details(() => {
        summary(lineOf(result));
        pre(clipped(JSON.stringify(result, null, 2), LONGEST_JSON));
      }),
    );
  });
}

function controls(): void {
  label(
    { class: 'switch' },
    () => input({ type: 'checkbox', name: 'failed', value: 'true' }),
    'Only failures',
  );
}

export class HistoryPage extends RecordsPage<Result> {
  override path(): string {
    return PATHS.history;
  }

  inner(): void {
    this.records({ heading: 'History', json: '/history', sinceHint: '2h, 7d', controls }, () =>
      listing('results', ['Time', 'Status', 'Check', 'Result'], () =>
        this.props.items.forEach(row),
      ),
    );
  }
}
