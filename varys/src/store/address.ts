// No message here quotes an address, since it may hold a password.
import { VarysError } from '../errors.ts';

const POSTGRES = /^\s*postgres(?:ql)?:\/\//i;
const PLAINLY_A_PATH = /^(?:\.{1,2}[/\\]|\/(?!\/)|[a-z]:(?:\\|\/(?!\/)))/i;
const ADDRESS_SIGNS = [
  /^\W*[a-z][\w+.-]*:[/\\]|:\/\//i,
  /^\W*(?:postgres\w*|pg|pgsql|psql|jdbc|mysql|mariadb|mssql|sqlite3?|file|memory)(?::|;|\/\/)/i,
  /^[^:]*:.*@/s,
  /^[\w.@-]+:\d+(?:\/|$)/,
  /(?:^|[\s;'"?&])(?:host|hostaddr|port|dbname|database|user|password|service|server|sslmode|data source)\s*=/i,
];

export function isPostgres(store: string): boolean {
  return POSTGRES.test(store);
}

/** Why `text` cannot be a SQLite file's path, if it cannot. */
export function pathProblem(text: string): string | undefined {
  if (PLAINLY_A_PATH.test(text) || !ADDRESS_SIGNS.some((sign) => sign.test(text))) return undefined;
  return "this looks like a database address, and not a SQLite file's path (start with ./ if it is one)";
}

export function storeProblem(store: string): string | undefined {
  const problem = isPostgres(store) ? undefined : pathProblem(store);
  return problem && `${problem}. Write PostgreSQL's as postgres://user:password@host/database`;
}

/** `value` as it must be written between two parts of a store's address, to stay one value. */
export function escapeBetween(before: string, value: string, after: string): string {
  if (!isPostgres(before)) return value;
  const start = before.replace(POSTGRES, '');
  if (/[?&]\w+=[^&]*$/.test(start)) return encodeURIComponent(value);
  if (start.includes('/') || !/^[^/]*@/.test(after) || /^[^@]*\?\w+=/.test(after)) return value;
  const escaped = encodeURIComponent(value);
  // One variable may hold both the user and the password.
  return start.includes(':') || after.startsWith(':') ? escaped : escaped.replace('%3A', ':');
}

export interface PostgresAddress {
  /** Without the password. */
  readonly name: string;
  /** Up to the query. */
  readonly base: string;
  readonly parameters: URLSearchParams;
}

export function parsePostgresUrl(url: string): PostgresAddress {
  const whole = url.trim().replace(POSTGRES, '');
  const login = /^(?![^:@]*(?::\d+)?\?\w+=)[^/]*@/.exec(whole)?.[0] ?? '';
  const [place = '', ...query] = whole.slice(login.length).split('?');
  const parsed = URL.parse(`postgres://${place}`);
  // What follows a / in a password would be taken for the database, and shown.
  if (!parsed || place.includes('@') || /(?:^|&)[^=&]*@/.test(query.join('?')))
    throw new VarysError(
      'The store is not a valid URL. Percent-encode any / ? # or @ in its password.',
    );
  const escaped = login.replace(/[#? ]|@(?!$)|%(?![\da-f]{2})/gi, encodeURIComponent);
  return {
    name: `postgres://${parsed.host}${parsed.pathname}`,
    base: `postgres://${escaped}${parsed.host}${parsed.pathname || '/'}`,
    // To psql, a + is no space.
    parameters: new URLSearchParams(query.join('?').replaceAll('+', '%2B')),
  };
}
