import { messageOf, warn } from '../../errors.ts';
import { addressOf, formatOf, nameOf } from './address.ts';
import { discord, ntfy, slack, teams } from './chat.ts';
import { type Post, post } from './http.ts';
import { alertmanager, pagerduty } from './incidents.ts';
import type { Notice } from './notice.ts';
import { ACCEPTED, type Outcome } from './outcome.ts';
import type { Format, Receiver } from './schema.ts';
import { withoutSecrets } from './secrets.ts';
import { lineOf } from './text.ts';

const LONGEST_REASON = 400;

type Writer = (notice: Notice, url: string, receiver: Receiver) => Post[];

const WRITERS: Record<Exclude<Format, 'email'>, Writer> = {
  json: (notice, url) => [{ url, body: notice, headers: { 'idempotency-key': notice.id } }],
  slack,
  discord,
  teams,
  ntfy,
  pagerduty,
  alertmanager,
};

async function send(receiver: Receiver, notice: Notice): Promise<Outcome> {
  const format = formatOf(receiver);
  if (format === 'email') return (await import('./email.ts')).sendMail(receiver, notice);
  for (const each of WRITERS[format](notice, addressOf(receiver), receiver)) {
    const outcome = await post(each, receiver.headers);
    if (outcome.kind !== 'accepted') return outcome;
  }
  return ACCEPTED;
}

/** Tries once, and never rejects. A reason is one line, and holds no token. */
export async function deliver(receiver: Receiver, notice: Notice): Promise<Outcome> {
  const outcome = await send(receiver, notice).catch(
    (error): Outcome => ({ kind: 'retry', reason: messageOf(error?.cause ?? error) }),
  );
  if (outcome.reason === undefined) return outcome;
  const reason = lineOf(withoutSecrets(outcome.reason, receiver), LONGEST_REASON);
  if (outcome.kind === 'accepted' && !notice.test)
    warn(`the alert for ${notice.check} reached ${nameOf(receiver)}, but was ${reason}`);
  return { ...outcome, reason };
}
