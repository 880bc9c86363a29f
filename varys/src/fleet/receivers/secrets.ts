import { unescape as percentDecoded } from 'node:querystring';
import { HIDDEN } from '../../checks/secrets.ts';
import type { Receiver } from './schema.ts';

/** Parts of every such address or header, which a reason may need. */
const COMMON = /^(?:api|v\d+|alerts|enqueue|services|webhooks?|hooks?|bearer|basic|true|\d{0,3})$/i;
/** A shorter text is hidden only where it stands alone, since ordinary words would hold it. */
const LONG = 8;

const base64 = (text: string): string => Buffer.from(text).toString('base64');

function secretsOf(receiver: Receiver): string[] {
  const { webhook, headers, routing_key = '', smtp_user = '', smtp_password } = receiver;
  const { pathname = '', search = '' } = URL.parse(webhook ?? '') ?? {};
  const words = Object.values(headers).flatMap((value) => value.split(/[\s,;]+/));
  const logins = Object.values(headers)
    .flatMap((value) => /^basic +(\S+)/i.exec(value)?.[1] ?? [])
    .flatMap((login) => Buffer.from(login, 'base64').toString().split(':'));
  const values = search
    .slice(1)
    .split('&')
    .map((pair) => pair.slice(pair.indexOf('=') + 1));
  const whole = [...pathname.split('/'), ...values].flatMap((part) => [part, percentDecoded(part)]);
  whole.push(...words, ...logins, routing_key);
  const { username = '', password } = URL.parse(receiver.proxy ?? '') ?? {};
  if (password)
    whole.push(
      password,
      percentDecoded(password),
      base64(percentDecoded(`${username}:${password}`)),
    );
  if (smtp_password)
    whole.push(smtp_password, base64(smtp_password), base64(`\0${smtp_user}\0${smtp_password}`));
  // However an answer escapes a token's punctuation, its letters and digits stay.
  const runs = whole.flatMap((secret) => secret.split(/\W/)).filter(({ length }) => length >= LONG);
  return [...whole, ...runs].filter((secret) => !COMMON.test(secret));
}

/** A server's answer often quotes the request's path, key or password. */
export function withoutSecrets(text: string, receiver: Receiver): string {
  const patterns = secretsOf(receiver)
    .sort((left, right) => right.length - left.length)
    .map((secret) => {
      const literal = secret.replace(/[^\w]/g, '\\$&');
      return secret.length < LONG ? `(?<![a-z\\d])${literal}(?![a-z\\d])` : literal;
    });
  return patterns.length ? text.replace(new RegExp(patterns.join('|'), 'gi'), HIDDEN) : text;
}
