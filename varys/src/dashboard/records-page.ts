import type { Content } from 'caribou';
import { a, div, p } from 'caribou/html';
import { filterForm, textField } from './filter-form.ts';
import { linkTo, type Query } from './links.ts';
import { Page } from './page.ts';
import { pager } from './parts.ts';

export interface Records<Item> {
  readonly query: Query;
  /** The time that the query's `since` was read as. */
  readonly since?: Date | undefined;
  /** Newest first. */
  readonly items: readonly Item[];
  /** Whether there are older ones. */
  readonly more?: boolean;
  /** What is wrong with the query, by parameter. */
  readonly errors?: Readonly<Record<string, string>>;
}

interface Kind {
  readonly heading: string;
  /** The route that takes the same query. */
  readonly json: string;
  readonly sinceHint: string;
  readonly controls?: Content;
}

/** A list that is filtered by host, check and time, and paged by id. */
export class RecordsPage<Item extends { id: string }> extends Page<Records<Item>> {
  records({ heading, json, sinceHint, controls }: Kind, table: Content): void {
    const { query, items, more, errors } = this.props;
    // JSON would read a date in another zone.
    const since = query.since?.includes('-') ? this.props.since?.toISOString() : query.since;
    div({ class: 'title' }, () => {
      this.heading(heading);
      if (!errors) a({ href: linkTo(json, { ...query, since }) }, 'As JSON');
    });
    const fields = (): void => {
      textField('Host', 'host', 'Any');
      textField('Check', 'check', 'Any');
      textField('Since', 'since', sinceHint);
    };
    filterForm(this.path(), query, [fields, controls], errors);
    if (items.length) div(table);
    else if (!errors) p({ class: 'empty' }, 'Nothing matches.');
    pager(this.path(), {
      Newest: !!query.before && { ...query, before: undefined },
      Older: more && { ...query, before: items.at(-1)?.id },
    });
  }
}
