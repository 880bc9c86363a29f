// Finds secrets by their names, in texts such as URLs, headers and command lines.
import { unescape as percentDecoded } from 'node:querystring';
import { flagName } from './names.ts';
import { Command, maskCommands } from './secret-options.ts';

export const HIDDEN = '(hidden)';

const LAST_WORD =
  /(?:^|-)(?:auth|authorization|bearer|community|cookies?|credentials?|jwt|key|(?:auth|db)?pass|pin|pwd?|sig|signature)$/;
/** These count at the end of a longer word too, as in PGPASSWORD. */
const ENDING =
  /(?:pass-?(?:code|phrase|wd|word)|secret|token|(?:access|api|private|secret)-?key)s?$/;

export function isSecretName(name: string): boolean {
  const words = flagName(percentDecoded(name))
    .replace(/[^a-z]+/g, '-')
    .replace(/^-|(?:-(?:base|hash|value))?-?$/g, '');
  return !/^(?:max|min|no)-/.test(words) && (LAST_WORD.test(words) || ENDING.test(words));
}

/**
 * A URL's login. A password may hold a `/` that nobody escaped, and a DSN may have no scheme.
 * Digits are a port where a later `@` is ordinary: in a web address, and in a query's value.
 */
const LOGIN =
  /(?<=:\/\/)(?:[^\s/?#]+|(?!(?<=(?:http|ws)s?:\/\/)[^\s/?#:[]*:\d+[/?#])[^\s/?#:[]*:(?!\d+(?:\/[\w./-]*)?\?[\w.-]+=)[^\s@]{1,999})(?=@)|^(?!mailto:)[\w.-]+:[^\s/]+(?=@)/gi;
/** `name=`, `--name `, `"name":` or `Name:`, but not a host's name before its port. */
const LABEL =
  /(?<![\w.%[\]-])(?:(--[\w.-]{1,80})[ \t]+(?!--)|([\w.%[\]-]{1,80})(?:[ \t]*=|["']:|(?<!\/[\w.-]+):(?!\/\/|\d{1,5}\/|(?<=auth:)\d{1,5}$))[ \t]*)/g;
const ELEMENT = /(<([\w.:-]{1,80})(?:\s[^<>]*)?>)(<!\[CDATA\[.{0,999}?\]\]>|[^<]+)(?=<\/\2>)/gs;
/** What percent-encoding leaves of a text. Some encoders spare the `/`. */
const ENCODED = /[\w.~%+!*()/-]+/g;
const MOST_ENCODINGS = 3;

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

function maskLogins(given: string, found: Set<string>): string {
  return given.replace(LOGIN, (login, at: number) =>
    // Alone before a web address, a name is a token. Before a database's, it is a user.
    login.includes(':') || /^https?:\/\/$/i.test(given.slice(0, at))
      ? note(login.replace(/:$/, ''), found)
      : login,
  );
}

function maskLabelled(text: string, found: Set<string>): string {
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

function maskElements(text: string, found: Set<string>): string {
  return text.replace(ELEMENT, (whole, tag: string, name: string, content: string) =>
    isSecretName(name)
      ? tag + note(content.replace(/^<!\[CDATA\[|\]\]>$/g, '').trim(), found)
      : whole,
  );
}

/** The text without the secrets that it names. They are added to `found`. */
export function maskText(given: string, found: Set<string>, encodings = 0): string {
  const outsideCommands = maskCommands(given, (secret) => note(secret, found));
  const text = maskLabelled(maskLogins(maskElements(outsideCommands, found), found), found);
  if (encodings === MOST_ENCODINGS) return text;
  return text.replace(ENCODED, (part) => {
    if (!part.includes('%')) return part;
    const decoded = percentDecoded(part);
    const masked = maskText(decoded, found, encodings + 1);
    if (masked === decoded) return part;
    const encoded = encodeURIComponent(masked);
    return part.includes('/') ? encoded.replaceAll('%2F', '/') : encoded;
  });
}

/** Gives a function that takes a program's arguments in order, and gives each without its secret. */
export function argumentMasker(program: unknown, found: Set<string>): (text: string) => string {
  const command = new Command();
  if (typeof program === 'string') command.read(program);
  let isSecretNext = false;
  return (text) => {
    const isSecret = isSecretNext && !/^--[a-z][a-z-]*(?:=|$)/.test(text);
    const option = isSecret ? '' : command.read(text);
    isSecretNext = option ? option === text : /^--?[\w.-]+$/.test(text) && isSecretName(text);
    if (isSecret) return note(text, found);
    return option && option !== text
      ? option + note(text.slice(option.length), found)
      : maskText(text, found);
  };
}
