import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { caFileInput, hostInput, portInput, reach, timeoutInput } from './network.ts';
import { byLimits, pastLimit, rounded } from './verdicts.ts';

const DAY = 86_400_000;
const PORTS = { https: 443, smtp: 25, imap: 143, postgres: 5432 };

export default defineCheck({
  name: 'Certificate',
  description: "Whether a server's TLS certificate is valid, and for how long",
  input: z
    .object({
      host: hostInput,
      port: portInput.optional().describe('The port: 443, or with starttls 25, 143 or 5432'),
      servername: z
        .string()
        .min(1)
        .optional()
        .meta({ restricted: true, description: 'The name to ask for and verify, if not the host' }),
      starttls: z
        .enum(['smtp', 'imap', 'postgres'])
        .optional()
        .meta({ restricted: true, description: 'The protocol in which to ask for TLS first' }),
      ca_file: caFileInput,
      test_days: z.number().default(7).describe('Fail with fewer days left'),
      warn_days: z.number().default(21).describe('Warn with fewer days left'),
      timeout_ms: timeoutInput,
    })
    .overwrite((input) => ({ ...input, port: input.port ?? PORTS[input.starttls ?? 'https'] })),
  async info({ host, port, servername = host, starttls, ca_file, timeout_ms }, context) {
    const { openSocket, readAuthorities } = await import('./tls/connect.ts');
    const { readOffer } = await import('./tls/offer.ts');
    const { verifiedPath } = await import('./tls/path.ts');
    const { requestTls } = await import('./tls/starttls.ts');
    const ca = await readAuthorities(ca_file);
    return reach(timeout_ms, context.signal, async (signal) => {
      const plain = await openSocket(host, port as number, signal);
      if (starttls) await requestTls(plain, starttls, signal);
      const { certificates, fault } = await readOffer(plain, servername, ca, signal);
      const chain = await verifiedPath(certificates, ca);
      const first = chain.reduce((soonest, each) =>
        each.expires < soonest.expires ? each : soonest,
      );
      return {
        problem: fault ? `not valid for ${servername}: ${fault}` : null,
        ...first,
        days_left: rounded((Date.parse(first.expires) - Date.now()) / DAY),
        chain,
      };
    });
  },
  test: ({ problem, days_left = 0 }, input) =>
    problem ? { success: false } : byLimits(-days_left, -input.warn_days, -input.test_days),
  summary: ({ problem, subject, days_left = 0 }, { warn_days, test_days }) =>
    problem ??
    `${subject} expires in ${Math.floor(days_left)} days` +
      pastLimit(days_left, warn_days, test_days, (days) => `${days} days`, 'under'),
  figures: ({ days_left }) =>
    days_left === undefined ? [] : [{ name: 'days left', value: days_left }],
});
