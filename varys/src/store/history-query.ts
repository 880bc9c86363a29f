import { parseSwitch } from '../checks/inputs.ts';
import { machineZone, timeShowing } from '../config/zone.ts';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { failInput } from '../errors.ts';
import type { HistoryQuery, Store } from './store.ts';

export const HISTORY_PARAMETERS: Readonly<Record<string, string>> = {
  check: 'Only this check or instance',
  host: 'Only this host',
  since: 'Only this recent (2h, 7d), or from this time on (2026-07-22, 2026-07-22T15:00Z)',
  failed: 'Only failures and errors',
  limit: 'Most results to give',
  before: 'Only results older than the one with this id',
};

function parseSince(text: string, zone?: string): Date {
  const ago = parseDuration(text);
  if (ago !== undefined) return new Date(Math.max(0, Date.now() - ago));
  // Other spellings are ambiguous, and Date would guess.
  const day = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d[\d:.]*(?:Z|[+-]\d\d:?\d\d)?)?$/.exec(text)?.[1];
  const time = new Date(text);
  const exists = day && time.toJSON() && new Date(day).toJSON()?.startsWith(day);
  if (!exists)
    failInput('since', `expected ${DURATION_HINT}, or an ISO 8601 time such as 2026-07-22 15:00`);
  if (text === day) return zone ? new Date(timeShowing(time.getTime(), zone)) : time;
  // Date takes some values of TZ for UTC.
  if (!/[T ][\d:.]+$/.test(text)) return time;
  return new Date(timeShowing(Date.parse(`${text.replace(' ', 'T')}Z`), zone ?? machineZone()));
}

/** Reads a query given as text, from flags or a URL. `zone` is that of a time with no offset. */
export function parseHistoryQuery(
  given: Readonly<Record<string, string | undefined>>,
  usual: number,
  most: number,
  zone?: string,
): HistoryQuery {
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(HISTORY_PARAMETERS, name)) {
      failInput(name, `unknown; history takes ${Object.keys(HISTORY_PARAMETERS).join(', ')}`);
    }
    if (value?.includes('\0')) failInput(name, 'holds a NUL character');
  }
  const { check, host, since, failed, limit, before } = given;
  if (limit && !(/^\d+$/.test(limit) && Number(limit) >= 1 && Number(limit) <= most)) {
    failInput(
      'limit',
      `expected a whole number from 1${most === Number.POSITIVE_INFINITY ? '' : ` to ${most}`}`,
    );
  }
  if (before && !/^[\da-f-]{36}$/.test(before)) failInput('before', "expected a result's id");
  return {
    check: check?.trim(),
    host,
    before,
    since: since ? parseSince(since.trim(), zone) : undefined,
    failed:
      failed !== undefined &&
      (parseSwitch(failed) ?? failInput('failed', 'expected true or false')),
    limit: limit ? Number(limit) : usual,
  };
}

/** With a host that was typed in another letter case, or with spaces around it, as it is stored. */
export async function withStoredHost<Query extends { readonly host?: string | undefined }>(
  store: Store,
  query: Query,
): Promise<Query> {
  const typed = query.host?.trim();
  if (!typed) return { ...query, host: undefined };
  const alike = (await store.hosts()).filter(
    (host) => host.trim().toLowerCase() === typed.toLowerCase(),
  );
  return { ...query, host: alike.includes(typed) ? typed : (alike[0] ?? typed) };
}
