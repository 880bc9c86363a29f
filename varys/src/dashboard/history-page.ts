import { a, details, div, input, label, p, pre, summary, td, tr } from 'caribou/html';
import type { Result } from '../result.ts';
import { filterForm, textField } from './filter-form.ts';
import { checkPath, linkTo, PATHS, type Query } from './links.ts';
import { Page } from './page.ts';
import { badge, clipped, lineOf, listing, pager } from './parts.ts';
import { moment } from './times.ts';

const LONGEST_JSON = 10_000;

interface Props {
  readonly query: Query;
  readonly results: readonly Result[];
  readonly next?: string | undefined;
  /** What is wrong with the query, by parameter. */
  readonly errors?: Readonly<Record<string, string>>;
}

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

export class HistoryPage extends Page<Props> {
  override path(): string {
    return PATHS.history;
  }

  inner(): void {
    const { query, results, next, errors } = this.props;
    div({ class: 'title' }, () => {
      this.heading('History');
      if (!errors) a({ href: linkTo('/history', query) }, 'As JSON');
    });
    const controls = (): void => {
      textField('Host', 'host', 'Any');
      textField('Check', 'check', 'Any');
      textField('Since', 'since', '2h, 7d');
      label(
        { class: 'switch' },
        () => input({ type: 'checkbox', name: 'failed', value: 'true' }),
        'Only failures',
      );
    };
    filterForm(this.path(), query, controls, errors);
    if (results.length)
      listing('results', ['Time', 'Status', 'Check', 'Result'], () => results.forEach(row));
    else if (!errors) p({ class: 'empty' }, 'No result matches.');
    pager(this.path(), {
      Newest: !!query.before && { ...query, before: undefined },
      Older: !!next && { ...query, before: next },
    });
  }
}
