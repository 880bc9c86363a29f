// One run of the Dns check: ask, and say what is wrong.
import { Resolver } from 'node:dns/promises';
import { isIPv4, isIPv6 } from 'node:net';
import { type Reached, reach } from '../network.ts';
import { canonical, type RecordType, recordsOf } from './records.ts';

interface Question {
  readonly name: string;
  readonly type: RecordType;
  readonly server?: string | undefined;
  readonly expect: readonly string[];
  readonly allow_extra: boolean;
  readonly timeout_ms: number;
}

const NO_DATA = 'the name has no record of this type';
const PROBLEMS: Record<string, string> = {
  ENOTFOUND: 'there is no such name (NXDOMAIN)',
  ENODATA: NO_DATA,
  EREFUSED: 'the server refused the query (REFUSED)',
  ESERVFAIL: 'the server failed to find an answer (SERVFAIL)',
  ECONNREFUSED: 'no connection to the server',
  ETIMEOUT: 'no answer to any try',
  EBADRESP: 'the answer is malformed, or not of this type',
};

/** An address becomes its name under `arpa`. Node's `reverse` would also read the hosts file. */
function nameToAsk(name: string): string {
  if (isIPv4(name)) return `${name.split('.').reverse().join('.')}.in-addr.arpa`;
  if (!isIPv6(name)) return name;
  const [left = '', right = ''] = new URL(`http://[${name.replace(/%.*/, '')}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) =>
      half
        .split(':')
        .map((group) => group.padStart(4, '0'))
        .join(''),
    );
  return `${[...(left + right.padStart(32, '0').slice(left.length))].reverse().join('.')}.ip6.arpa`;
}

/** As `dig` prints a text. */
function unquoted(answer: string): string {
  return /^".*"$/s.test(answer) ? answer.slice(1, -1).replaceAll('" "', '') : answer;
}

function mismatch(answers: string[], { type, expect, allow_extra }: Question): string | null {
  if (!answers.length) return NO_DATA;
  if (!expect.length) return null;
  const list = (texts: string[]): string => texts.map((text) => `"${text}"`).join(', ');
  const wanted = expect.map((answer) =>
    answers.includes(answer) ? answer : canonical(type, unquoted(answer)),
  );
  const missing = wanted.filter((answer) => !answers.includes(answer));
  if (missing.length) return `missing ${list(missing)}; got ${list(answers)}`;
  const extra = allow_extra ? [] : answers.filter((answer) => !wanted.includes(answer));
  return extra.length ? `unexpected ${list(extra)}; add to expect, or set allow_extra` : null;
}

export function ask(
  question: Question,
  deadline: AbortSignal,
): Promise<Reached & { answers?: string[] }> {
  const { name, type, server, timeout_ms } = question;
  // Its own, so nothing is cached. A lost packet is sent again within the timeout.
  const resolver = new Resolver({ timeout: Math.ceil(timeout_ms / 4), tries: 8 });
  if (server) resolver.setServers([server]);
  return reach(timeout_ms, deadline, async (signal) => {
    signal.addEventListener('abort', () => resolver.cancel());
    const records = await recordsOf(resolver, nameToAsk(name), type).catch((error) => {
      throw new Error(PROBLEMS[error.code] ?? error.message);
    });
    const answers = records.map((record) => canonical(type, record)).sort();
    return {
      answers: type === 'CAA' ? records.sort() : answers,
      problem: mismatch(answers, question),
    };
  });
}
