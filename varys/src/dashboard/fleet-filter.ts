// Narrows the fleet by text, tag and state.
import {
  type CheckStanding,
  type HostStanding,
  type Standing,
  WORST_FIRST,
} from '../fleet/standing.ts';
import { summaryOf } from '../result.ts';
import { choiceField, filterForm, textField } from './filter-form.ts';
import type { Query } from './links.ts';

const TROUBLED: readonly Standing[] = ['failed', 'error', 'stale', 'warning'];

export const STATES: readonly string[] = ['problems', ...WORST_FIRST];

export function isTroubled(standing: Standing): boolean {
  return TROUBLED.includes(standing);
}

export function isFiltered({ q, tag, state }: Query): boolean {
  return !!(q?.trim() || tag || state);
}

function lowerWords(text = ''): string[] {
  return [...new Set(text.toLowerCase().split(/\s+/))].filter(Boolean);
}

/** The hosts that have a match, each with only its matching checks. */
export function filterFleet(
  hosts: readonly HostStanding[],
  { q, tag, state }: Query,
): HostStanding[] {
  const words = lowerWords(q);
  const matches = (host: string, { name, tags, standing, problem, result }: CheckStanding) => {
    if (tag && !tags.some((each) => each.toLowerCase() === tag.toLowerCase())) return false;
    if (state && !(state === 'problems' ? isTroubled(standing) : standing === state)) return false;
    if (!words.length) return true;
    const line = problem ?? (result ? summaryOf(result) : '');
    const text = [host, name, ...tags, line].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return hosts
    .map((each) => ({ ...each, checks: each.checks.filter((check) => matches(each.host, check)) }))
    .filter(({ checks }) => checks.length);
}

export function fleetFilterForm(path: string, hosts: readonly HostStanding[], query: Query): void {
  const tags = new Set(hosts.flatMap(({ checks }) => checks.flatMap((check) => check.tags)));
  filterForm(path, query, () => {
    textField('Search', 'q', 'Host, check or message');
    choiceField('State', 'state', STATES, query.state);
    if (tags.size || query.tag) choiceField('Tag', 'tag', [...tags].sort(), query.tag);
  });
}
