import type { Content, Printed } from 'caribou';
import { a, button, form, nav, small, span, table, tbody, th, thead, tr } from 'caribou/html';
import type { Standing } from '../fleet/standing.ts';
import { type Result, summaryOf } from '../result.ts';
import { linkTo, type Query } from './links.ts';
import { moment } from './times.ts';

const LONGEST_LINE = 300;

// A sign and a word beside each colour, for those who cannot tell the colours apart.
const SIGNS: Record<Standing, string> = {
  passed: '✓',
  warning: '!',
  failed: '✕',
  error: '?',
  stale: '…',
  collected: '·',
  pending: '○',
  retired: '–',
};

export interface Silenced {
  readonly until: string;
  readonly reason?: string | undefined;
}

export function sign(standing: Standing): Printed {
  return span(
    { class: ['sign', standing], role: 'img', 'aria-label': standing, title: standing },
    SIGNS[standing],
  );
}

export function badge(standing: Standing): Printed {
  return span({ class: ['badge', standing] }, standing);
}

export function clipped(text: string, most = LONGEST_LINE): string {
  return text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

export function lineOf(result: Result): string {
  return clipped(summaryOf(result)) || result.status;
}

export function silenceNote({ until, reason }: Silenced): Printed {
  return small(
    { class: 'silence' },
    'Alerts silenced until ',
    () => moment(until),
    reason && `: ${clipped(reason)}`,
  );
}

export function runButton(check: string, label: string): Printed {
  return form({ method: 'post', action: `/dashboard/run/${check}` }, () => button(label));
}

/** A table whose rows a narrow screen lays out by `kind`. */
export function listing(kind: string, columns: readonly string[], rows: Content): Printed {
  return table({ class: ['card listing', kind] }, () => {
    thead(() => tr(() => columns.map((column) => th({ scope: 'col' }, column))));
    tbody(rows);
  });
}

/** Links to other pages of a list, by their text. One with no query is left out. */
export function pager(path: string, pages: Record<string, Query | false | undefined>): void {
  if (!Object.values(pages).some(Boolean)) return;
  nav({ class: 'choices pager', 'aria-label': 'Paging' }, () => {
    for (const [text, query] of Object.entries(pages))
      if (query) a({ href: linkTo(path, query) }, text);
  });
}
