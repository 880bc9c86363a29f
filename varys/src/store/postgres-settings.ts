// libpq's settings, from the URL or else from PG* variables. The driver ignores those it does not
// know, so each is checked here against what Varys can honour.
import { VarysError } from '../errors.ts';

const ANY = 'any';
const NUMBER = 'a whole number';
const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];

/** The driver reads these from a connection string as libpq does, or they are its own. */
export const PASSED_ON = {
  host: ANY,
  port: NUMBER,
  user: ANY,
  password: ANY,
  options: ANY,
  application_name: ANY,
  fallback_application_name: ANY,
  statement_timeout: NUMBER,
  lock_timeout: NUMBER,
  query_timeout: NUMBER,
  idle_in_transaction_session_timeout: NUMBER,
};

const HONOURED = {
  ...PASSED_ON,
  connect_timeout: NUMBER,
  keepalives: ['0', '1'],
  keepalives_idle: NUMBER,
  channel_binding: ['disable', 'prefer', 'require'],
  ssl: ['true', '1', 'false', '0', 'no-verify'],
  sslmode: ['disable', 'allow', 'prefer', 'require', 'no-verify', 'verify-ca', 'verify-full'],
  sslnegotiation: ['postgres', 'direct'],
  sslrootcert: ANY,
  sslcrl: ANY,
  sslcert: ANY,
  sslkey: ANY,
  sslpassword: ANY,
  sslcertmode: ['allow', 'disable'],
  ssl_min_protocol_version: TLS_VERSIONS,
  ssl_max_protocol_version: TLS_VERSIONS,
  // These values ask for what Varys does anyway.
  uselibpqcompat: ['true'],
  client_encoding: ['UTF8', 'utf8', 'UTF-8', 'utf-8'],
  gssencmode: ['disable', 'prefer'],
  gssdelegation: ['0'],
  target_session_attrs: ['any'],
  load_balance_hosts: ['disable'],
  min_protocol_version: ['3.0'],
  requiressl: ['0'],
  sslcompression: ['0'],
  sslsni: ['1'],
};

/** A URL's parameter is refused unless it is honoured. A variable is, only if libpq would read it. */
const REFUSED_VARIABLES =
  'PGHOSTADDR PGSERVICE PGREQUIREAUTH PGREQUIREPEER PGSSLCRLDIR PGREPLICATION'.split(' ');

export type Settings = { readonly [name in keyof typeof HONOURED]?: string };

function variableFor(name: string): string | undefined {
  if (name === 'connect_timeout') return 'PGCONNECT_TIMEOUT';
  if (name === 'ssl' || name === 'sslpassword' || /^keepalives|_timeout$/.test(name))
    return undefined;
  return `PG${name.replaceAll('_', '').toUpperCase()}`;
}

export function refuse(what: string): never {
  throw new VarysError(`The store's ${what}.`);
}

/** No message quotes a value, or a name that may be the rest of a password. */
export function settingsOf(parameters: URLSearchParams): Settings {
  const given = Object.fromEntries(parameters);
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(HONOURED, name));
  if (unknown !== undefined) {
    const isSafe = /^\w+$/.test(unknown) && !given.password && !given.sslpassword;
    refuse(
      `URL has a parameter${isSafe ? `, ${unknown},` : ''} that Varys cannot honour. Remove it`,
    );
  }
  const variable = REFUSED_VARIABLES.find((name) => process.env[name]);
  if (variable) refuse(`connection cannot honour ${variable}. Unset it for Varys`);
  const settings: Record<string, string> = {};
  for (const [name, allowed] of Object.entries(HONOURED)) {
    const source = given[name] ? name : variableFor(name);
    const value = given[name] || (source && process.env[source]);
    if (!value) continue;
    if (allowed === NUMBER && !/^\d{1,9}$/.test(value)) refuse(`${source} must be ${NUMBER}`);
    if (Array.isArray(allowed) && !allowed.includes(value))
      refuse(`${source} can only be ${allowed.join(' or ')}`);
    settings[name] = value;
  }
  return settings;
}
