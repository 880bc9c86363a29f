// What the routes of the dashboard's pages share.
import { type Content, renderBytes } from 'caribou';
import { STATES } from '../dashboard/fleet-filter.ts';
import type { Query } from '../dashboard/links.ts';
import { failInput } from '../errors.ts';
import { type Context, respond } from './http.ts';

const POLICY =
  "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
const LONGEST_SEARCH = 200;

export function respondPage(
  status: number,
  page: { block(): Content },
  headers?: Readonly<Record<string, string>>,
): Response {
  const security = { 'content-security-policy': POLICY, 'referrer-policy': 'same-origin' };
  return respond(status, 'text/html; charset=utf-8', renderBytes(page.block()), {
    ...security,
    ...headers,
  });
}

/** Only the parameters named, and of those only the ones that a form did not leave empty. */
export function pageQuery(context: Context, names: readonly string[]): Query {
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = context.req.query(name);
      return value ? [[name, value]] : [];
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
