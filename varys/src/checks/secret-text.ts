// Finds secrets by their names, in texts such as URLs, headers and command lines.
import { basename } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { flagName } from './names.ts';

export const HIDDEN = '(hidden)';

const LAST_WORD =
  /(?:^|-)(?:auth|authorization|community|cookies?|credentials?|jwt|key|(?:auth|db)?pass|pin|pwd?|sig|signature)$/;
/** These count at the end of a longer word too, as in PGPASSWORD. */
const ENDING =
  /(?:pass-?(?:code|phrase|wd|word)|secret|token|(?:access|api|private|secret)-?key)s?$/;

export function isSecretName(name: string): boolean {
  const words = flagName(percentDecoded(name))
    .replace(/[^a-z]+/g, '-')
    .replace(/^-|(?:-(?:base|hash|value))?-?$/g, '');
  return !/^(?:max|min|no)-/.test(words) && (LAST_WORD.test(words) || ENDING.test(words));
}

/** The options of one letter that take a secret, in the Monitoring Plugins. */
const SHORT_OPTIONS = new Map(
  Object.entries({
    check_curl: 'ab',
    check_disk_smb: 'p',
    check_http: 'ab',
    check_ldap: 'P',
    check_ldaps: 'P',
    check_mysql: 'p',
    check_mysql_query: 'p',
    check_nt: 's',
    check_pgsql: 'p',
    check_radius: 'p',
    check_smtp: 'P',
    check_snmp: 'ACX',
  }),
);

/** A URL's login. A password may hold a `/` that nobody escaped, and a DSN may have no scheme. */
const LOGIN =
  /(?<=:\/\/)(?:[^\s/?#]+|[^\s/?#:[]*:(?!\d+[/?#])[^\s@]{1,999})(?=@)|^(?!mailto:)[\w.-]+:[^\s/]+(?=@)/g;
/** `name=`, `--name `, `"name":` or `Name:`, but not a host's name before its port. */
const LABEL =
  /(?<![\w.%[\]-])(?:(--[\w.-]{1,80})[ \t]+(?!--)|([\w.%[\]-]{1,80})(?:[ \t]*=|["']:|(?<!\/[\w.-]+):(?!\/\/|\d{1,5}(?:\/|$)))[ \t]*)/g;

/** Where a value ends is told by what comes before its name. */
function valuePattern(before: string, label: string, first: string): RegExp {
  if (/[?&#]/.test(before)) return /[^&#\n]*/y;
  if (/["']/.test(first)) return /(["'])(?:\\.|(?!\1).)*\1?/y;
  if (before === ';') return /[^;\n]*/y;
  return /\s/.test(before) && !label.includes(':') ? /\S*/y : /.*/y;
}

/** Notes a secret, and the parts of it that may be quoted alone. */
function note(secret: string, found: Set<string>): string {
  const bare = secret.replace(/^(["'])(.*)\1$/, '$2');
  const [, scheme, token = ''] = /^(basic|bearer|token) +([^\s'"]+)/i.exec(bare) ?? [];
  const login = /^basic$/i.test(scheme ?? '') ? Buffer.from(token, 'base64').toString() : bare;
  const values = bare.split(/[;&]/).map((pair) => /^ ?[\w.-]+=([^=].*)/.exec(pair)?.[1] ?? '');
  const first = scheme ? token : (bare.split(/[\s;&]/, 1)[0] ?? '');
  for (const part of [bare, first, login.slice(login.indexOf(':') + 1), ...values])
    if (!/^(?:true|false|none|null)$/i.test(part)) found.add(part);
  return HIDDEN;
}

/** The text without the secrets that it names. They are added to `found`. */
export function maskText(given: string, found: Set<string>): string {
  const text = given.replace(LOGIN, (login, at: number) =>
    // Alone before a web address, a name is a token. Before a database's, it is a user.
    login.includes(':') || /^https?:\/\/$/i.test(given.slice(0, at))
      ? note(login.replace(/:$/, ''), found)
      : login,
  );
  let [masked, done] = ['', 0];
  for (const { 0: label, 1: flag, 2: name, index } of text.matchAll(LABEL)) {
    if (index < done || !isSecretName(flag ?? name ?? '')) continue;
    const start = index + label.length;
    const pattern = valuePattern(text.charAt(index - 1), label, text.charAt(start));
    pattern.lastIndex = start;
    const value = pattern.exec(text)?.[0];
    if (!value) continue;
    masked += text.slice(done, start) + note(value, found);
    done = start + value.length;
  }
  return masked + text.slice(done);
}

/** Those of the first plugin that a command line names, which may follow a wrapper such as sudo. */
export function secretLettersOf(words: readonly unknown[]): string {
  const names = words.map((word) => (typeof word === 'string' ? basename(word) : ''));
  return names.map((name) => SHORT_OPTIONS.get(name)).find(Boolean) ?? '';
}

/** An argument without its secret, if it or the one before is an option that takes one. */
export function maskArgument(
  text: string,
  before: unknown,
  letters: string,
  found: Set<string>,
): string {
  const isShort = (option: string): boolean =>
    /^-\w/.test(option) && letters.includes(option.charAt(1));
  const option = /^--?[\w.-]+$/.exec(String(before))?.[0] ?? '';
  const takesSecret = option.length === 2 ? isShort(option) : isSecretName(option);
  if (takesSecret && !/^--[a-z][a-z-]*(?:=|$)/.test(text)) return note(text, found);
  return isShort(text) && text.length > 2
    ? text.slice(0, 2) + note(text.slice(2), found)
    : maskText(text, found);
}
