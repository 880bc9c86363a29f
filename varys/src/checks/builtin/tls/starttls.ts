// Each protocol's plain-text request to begin TLS.
import { on } from 'node:events';
import { isIPv6, type Socket } from 'node:net';

const LONGEST_REPLY = 65_536;
const SSL_REQUEST = Buffer.from([0, 0, 0, 8, 0x04, 0xd2, 0x16, 0x2f]);
/** The last line of a reply: the others have a hyphen after their code. */
const SMTP_REPLY = /^(?!\d{3}-).*\n/m;

/** Sends a request, reads until `last` matches, and fails unless that match is `good`. */
type Ask = (request: string | Buffer, last: RegExp, good: RegExp) => Promise<void>;

const DIALOGUES = {
  async smtp(ask: Ask, { localAddress = '' }: Socket) {
    await ask('', SMTP_REPLY, /^220/);
    // A host's own name may not be fully qualified, which strict servers refuse.
    await ask(
      `EHLO [${isIPv6(localAddress) ? 'IPv6:' : ''}${localAddress}]\r\n`,
      SMTP_REPLY,
      /^250/,
    );
    await ask('STARTTLS\r\n', SMTP_REPLY, /^220/);
  },
  async imap(ask: Ask) {
    await ask('', /^.*\n/, /^\* OK/i);
    await ask('a STARTTLS\r\n', /^(?:a |\* BYE).*\n/m, /^a OK/i);
  },
  postgres: (ask: Ask) => ask(SSL_REQUEST, /^./s, /^S/),
};

export async function requestTls(
  socket: Socket,
  protocol: keyof typeof DIALOGUES,
  signal: AbortSignal,
): Promise<void> {
  const chunks = on(socket, 'data', { signal, close: ['close'] });
  const fail = (reason: string) => new Error(`STARTTLS failed: ${reason}`);
  const ask: Ask = async (request, last, good) => {
    socket.write(request);
    for (let text = ''; text.length < LONGEST_REPLY; ) {
      const { done, value } = await chunks.next();
      if (done) throw fail('the server hung up');
      text += value[0].toString('latin1');
      // In a pattern of lines, ^ would also match between CR and LF.
      const reply = last.exec(text.replaceAll('\r', ''))?.[0];
      if (reply === undefined) continue;
      if (good.test(reply)) return;
      throw fail(`the server said ${JSON.stringify(reply.trim().slice(0, 200))}`);
    }
    throw fail('the reply is longer than 64 KiB');
  };
  try {
    await DIALOGUES[protocol](ask, socket);
  } finally {
    await chunks.return?.();
  }
}
