import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import type { DetailedPeerCertificate } from 'node:tls';
import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { hostInput, portInput, reach, timeoutInput } from './network.ts';
import { byLimits, rounded } from './verdicts.ts';

const DAY = 86_400_000;

function chainOf(leaf: DetailedPeerCertificate): { subject: string; expires: string }[] {
  const chain = new Set([leaf]);
  // A root is its own issuer.
  for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate);
  return [...chain].map(({ subject, subjectaltname, valid_to }) => ({
    subject: String(subject?.CN ?? subjectaltname ?? ''),
    expires: new Date(valid_to).toISOString(),
  }));
}

export default defineCheck({
  name: 'Certificate',
  description: "Whether a server's TLS certificate is valid, and for how long",
  input: z.object({
    host: hostInput,
    port: portInput.default(443),
    servername: z
      .string()
      .min(1)
      .optional()
      .meta({ restricted: true, description: 'The name to ask for and verify, if not the host' }),
    ca_file: z
      .string()
      .optional()
      .describe('A PEM file of authorities to trust, in place of the usual ones'),
    test_days: z.number().default(7).describe('Fail with fewer days left'),
    warn_days: z.number().default(21).describe('Warn with fewer days left'),
    timeout_ms: timeoutInput,
  }),
  async info({ host, port, servername = host, ca_file, timeout_ms }, context) {
    const { checkServerIdentity, connect } = await import('node:tls');
    const ca = ca_file && (await readFile(ca_file));
    return reach(timeout_ms, context.signal, async (signal) => {
      const socket = connect({
        host,
        port,
        ca,
        servername: isIP(servername) ? undefined : servername,
        checkServerIdentity: (_, certificate) => checkServerIdentity(servername, certificate),
        // The verdict is read below: a refused connection would show no dates.
        rejectUnauthorized: false,
      }).on('error', () => {});
      signal.addEventListener('abort', () => socket.destroy());
      await once(socket, 'secureConnect', { signal });
      const chain = chainOf(socket.getPeerCertificate(true));
      const first = chain.reduce((soonest, each) =>
        each.expires < soonest.expires ? each : soonest,
      );
      return {
        problem: socket.authorized
          ? null
          : `not valid for ${servername}: ${socket.authorizationError}`,
        ...first,
        days_left: rounded((Date.parse(first.expires) - Date.now()) / DAY),
        chain,
      };
    });
  },
  test: ({ problem, days_left = 0 }, input) =>
    problem ? { success: false } : byLimits(-days_left, -input.warn_days, -input.test_days),
  summary: ({ problem, subject, days_left = 0 }) =>
    problem ?? `${subject} expires in ${Math.floor(days_left)} days`,
  figures: ({ days_left }) =>
    days_left === undefined ? [] : [{ name: 'days left', value: days_left }],
});
