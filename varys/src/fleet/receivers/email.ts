import { createTransport } from 'nodemailer';
import { messageOf } from '../../errors.ts';
import type { Notice } from './notice.ts';
import { ACCEPTED, type Outcome, PATIENCE } from './outcome.ts';
import type { Receiver } from './schema.ts';
import { detailOf, titleOf } from './text.ts';

export function connectionFor({ smtp = '', smtp_user: user, smtp_password: pass }: Receiver) {
  const url = new URL(smtp);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'smtps:';
  const isLoopback = /^(?:localhost|127(?:\.\d+){3}|::1)$/i.test(host);
  return {
    host,
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    auth: user ? { user, pass } : undefined,
    // No password crosses a network in the clear.
    requireTLS: !!user && !isLoopback,
    // A relay on this machine seldom has a certificate that anyone signed.
    ignoreTLS: !user && isLoopback,
    connectionTimeout: PATIENCE,
    greetingTimeout: PATIENCE,
    socketTimeout: PATIENCE,
    dnsTimeout: PATIENCE,
  };
}

export async function sendMail(receiver: Receiver, notice: Notice): Promise<Outcome> {
  const title = titleOf(notice);
  const transport = createTransport(connectionFor(receiver));
  try {
    const { rejected, rejectedErrors } = await transport.sendMail({
      from: receiver.from,
      to: receiver.to,
      subject: `[Varys] ${title}`,
      text: `${title}\n\n${detailOf(notice)}\n\nTime: ${notice.result.timestamp}\n`,
      // The same on every try, so that a mailbox can drop a repeat.
      messageId: `<${notice.id}.${notice.event}@varys.invalid>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    if (!rejected.length) return ACCEPTED;
    // Another try would reach the others twice.
    const answers = rejectedErrors?.map(messageOf).join('; ');
    return { kind: 'accepted', reason: `not sent to ${rejected.join(', ')}: ${answers}` };
  } catch (error) {
    const { code, responseCode = 0 } = error as { code?: string; responseCode?: number };
    const isRefused = code === 'EMESSAGE' && responseCode >= 500;
    return { kind: isRefused ? 'refused' : 'retry', reason: messageOf(error) };
  } finally {
    transport.close();
  }
}
