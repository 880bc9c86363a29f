// What the routes of the dashboard's pages share.
import { hash } from 'node:crypto';
import { type Content, renderBytes } from 'caribou';
import { STATES } from '../dashboard/fleet-filter.ts';
import type { Query } from '../dashboard/links.ts';
import { REFRESH_SCRIPT } from '../dashboard/refresh.ts';
import { FRAME_STYLES } from '../dashboard/styles/index.ts';
import { zone } from '../dashboard/times.ts';
import { failInput } from '../errors.ts';
import type { Workspace } from '../workspace.ts';
import { type Context, respond } from './http.ts';

const only = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;
const POLICY = `default-src 'none'; style-src 'self' ${only(FRAME_STYLES)}; script-src ${only(REFRESH_SCRIPT)}; connect-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'`;
const LONGEST_SEARCH = 200;

export function respondHtml(
  status: number,
  content: Content,
  headers?: Readonly<Record<string, string>>,
): Response {
  const security = { 'content-security-policy': POLICY, 'referrer-policy': 'same-origin' };
  return respond(status, 'text/html; charset=utf-8', renderBytes(content), {
    ...security,
    ...headers,
  });
}

export function zoneOf({ dashboard }: Workspace): string {
  return dashboard.time_zone ?? 'UTC';
}

export function respondPage(
  workspace: Workspace,
  status: number,
  page: { block(): Content },
): Response {
  return respondHtml(status, () => zone.provide(zoneOf(workspace), page.block()));
}

/** Only the parameters named, and of those only the ones that a form did not leave empty. */
export function pageQuery(context: Context, names: readonly string[]): Query {
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = context.req.query(name)?.trim();
      return value ? [[name, name === 'state' ? value.toLowerCase() : value]] : [];
    }),
  );
}

export function fleetQuery(context: Context, ...others: string[]): Query {
  const query = pageQuery(context, ['q', 'state', 'tag', ...others]);
  if (query.state && !STATES.includes(query.state))
    failInput('state', `expected one of ${STATES.join(', ')}`);
  if (query.q && query.q.length > LONGEST_SEARCH)
    failInput('q', `expected at most ${LONGEST_SEARCH} characters`);
  return query;
}
