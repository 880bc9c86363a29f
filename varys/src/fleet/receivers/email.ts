import { hash } from 'node:crypto';
import { createTransport } from 'nodemailer';
import MailComposer from 'nodemailer/lib/mail-composer';
import { proxyFor } from '../../checks/builtin/http/proxy.ts';
import { messageOf } from '../../errors.ts';
import { MANNERS } from './manners.ts';
import { bodyOf, type Message, titleOf } from './message.ts';
import { ACCEPTED, type Outcome, PATIENCE } from './outcome.ts';
import type { Receiver } from './schema.ts';

/** From RFC 5321, 4.5.3.2. A server may be slow on purpose, and has the mail before it confirms it. */
const [GREETING_PATIENCE, REPLY_PATIENCE] = [5 * 60_000, 10 * 60_000];

interface Refusal {
  readonly code?: string | undefined;
  readonly responseCode?: number | undefined;
  readonly recipient?: string | undefined;
  readonly rejectedErrors?: readonly Refusal[] | undefined;
}

/** As the mail's envelope spells it. */
function mailboxIn(address: string): string {
  return new MailComposer({ to: address }).compile().getEnvelope().to[0] ?? '';
}

function deferredIn(
  refusals: readonly Refusal[] | undefined,
  { to }: Receiver,
): string[] | undefined {
  const later = refusals?.filter(({ responseCode = 0 }) => responseCode < 500);
  return (
    later && to?.filter((each) => later.some(({ recipient }) => recipient === mailboxIn(each)))
  );
}

export function connectionFor({
  smtp = '',
  smtp_user: user,
  smtp_password: pass,
  proxy,
}: Receiver) {
  const url = new URL(smtp);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'smtps:';
  const isLoopback = /^(?:localhost|127(?:\.\d+){3}|::1)$/i.test(host);
  return {
    host,
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    proxy: proxyFor(url, proxy)?.href,
    auth: user ? { user, pass } : undefined,
    // No password crosses a network in the clear.
    requireTLS: !!user && !isLoopback,
    // A relay on this machine seldom has a certificate that anyone signed.
    ignoreTLS: !user && isLoopback,
    // It runs on until the greeting, and through STARTTLS.
    connectionTimeout: GREETING_PATIENCE,
    greetingTimeout: GREETING_PATIENCE,
    socketTimeout: REPLY_PATIENCE,
    dnsTimeout: PATIENCE,
  };
}

export async function sendMail(receiver: Receiver, message: Message): Promise<Outcome> {
  const { notices, link } = message;
  const title = titleOf(message);
  const isList = notices.length > 1;
  const body = bodyOf(message, isList ? MANNERS.email.room : undefined);
  const ids = notices.map(({ id, event }) => `${id}.${event}`).join();
  const transport = createTransport(connectionFor(receiver));
  try {
    const { rejected, rejectedErrors } = await transport.sendMail({
      from: receiver.from,
      to: receiver.to,
      subject: `[Varys] ${title}`,
      text: `${title}\n\n${body}\n\nTime: ${notices[0].result.timestamp}\n${link ? `${link}\n` : ''}`,
      // The same on every try, so that a mailbox can drop a repeat.
      messageId: `<${isList ? hash('sha256', ids) : ids}@varys.invalid>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    if (!rejected.length) return ACCEPTED;
    const answers = rejectedErrors?.map(messageOf).join('; ');
    const deferred = deferredIn(rejectedErrors, receiver);
    return { kind: 'accepted', reason: `not sent to ${rejected.join(', ')}: ${answers}`, deferred };
  } catch (error) {
    const { code, responseCode = 0, rejectedErrors } = error as Refusal;
    const isRefused = code === 'EMESSAGE' && responseCode >= 500;
    return {
      kind: isRefused ? 'refused' : 'retry',
      reason: messageOf(error),
      deferred: deferredIn(rejectedErrors, receiver),
    };
  } finally {
    transport.close();
  }
}
