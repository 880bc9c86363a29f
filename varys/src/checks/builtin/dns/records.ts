// Records as text, in the order of fields that a zone file has.
import type { Resolver } from 'node:dns/promises';
import { isIP, isIPv4, isIPv6, SocketAddress } from 'node:net';
import { domainToASCII } from 'node:url';

export const TYPES = ['A', 'AAAA', 'CNAME', 'MX', 'TXT', 'NS', 'SRV', 'PTR', 'CAA', 'SOA'] as const;
export type RecordType = (typeof TYPES)[number];

/** An example of each, whose numbers and words an expected answer must have. */
export const FORMS: Record<RecordType, string> = {
  A: '192.0.2.1',
  AAAA: '2001:db8::1',
  CNAME: 'www.example.com',
  MX: '10 mail.example.com',
  TXT: 'v=spf1 -all',
  NS: 'ns.example.com',
  SRV: '10 5 5060 sip.example.com',
  PTR: 'www.example.com',
  CAA: '0 issue ca.example',
  SOA: 'ns.example.com admin.example.com 1 7200 900 1209600 300',
};

export function fitsType(type: RecordType, answer: string): boolean {
  if (type === 'TXT') return true;
  const text = answer.trim();
  if (type === 'A') return isIPv4(text);
  if (type === 'AAAA') return isIPv6(text);
  if (type === 'CAA') return /^\d+\s+\w+\s+\S/.test(text);
  const shapeOf = (line: string): string =>
    line
      .split(/\s+/)
      .map((word) => /^\d*$/.test(word))
      .join();
  return !isIP(text) && shapeOf(text) === shapeOf(FORMS[type]);
}

/** In lower case, with no trailing dot, and in Punycode as the servers hold it. */
function plainName(name: string): string {
  const ascii = /[^ -~]/.test(name) ? domainToASCII(name) || name : name;
  return ascii.toLowerCase().replace(/(?<=.)\.$/, '');
}

/** Only the tag and an issuer's name ignore letter case: an account or a URL does not. */
function plainCaa(text: string): string {
  const [, flags, tag = '', quoted = ''] = /^(\d+)\s+(\S+)\s*(.*)$/s.exec(text) ?? [];
  const value = quoted.replace(/^"(.*)"$/s, '$1');
  const [issuer = '', ...parameters] = value.split(';').map((part) => part.trim());
  const plain = /^issue/i.test(tag) ? [plainName(issuer), ...parameters].join('; ') : value;
  return `${flags} ${tag.toLowerCase()} ${plain}`.trim();
}

/** The one spelling in which answers are compared. */
export function canonical(type: RecordType, answer: string): string {
  if (type === 'TXT') return answer;
  const text = answer.trim();
  if (type === 'AAAA') return new SocketAddress({ address: text, family: 'ipv6' }).address;
  return type === 'CAA' ? plainCaa(text) : text.split(/\s+/).map(plainName).join(' ');
}

export async function recordsOf(
  resolver: Resolver,
  name: string,
  type: RecordType,
): Promise<string[]> {
  switch (type) {
    case 'MX':
      return (await resolver.resolveMx(name)).map(
        ({ priority, exchange }) => `${priority} ${exchange || '.'}`,
      );
    case 'TXT':
      // Node reads the bytes as Latin-1.
      return (await resolver.resolveTxt(name)).map((parts) =>
        Buffer.from(parts.join(''), 'latin1').toString(),
      );
    case 'SRV':
      return (await resolver.resolveSrv(name)).map(
        ({ priority, weight, port, name: target }) =>
          `${priority} ${weight} ${port} ${target || '.'}`,
      );
    case 'CAA':
      // Some versions of Node add `type` beside the tag.
      return (await resolver.resolveCaa(name)).map(
        ({ critical, ...rest }) =>
          `${critical} ${Object.entries(rest)
            .find(([tag]) => tag !== 'type')
            ?.join(' ')}`,
      );
    case 'SOA': {
      const { nsname, hostmaster, serial, refresh, retry, expire, minttl } =
        await resolver.resolveSoa(name);
      return [[nsname || '.', hostmaster || '.', serial, refresh, retry, expire, minttl].join(' ')];
    }
    default:
      return (await resolver.resolve(name, type)) as string[];
  }
}
