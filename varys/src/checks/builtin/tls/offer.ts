// What a server shows of itself in a handshake, even one that it then refuses to finish.
import { X509Certificate } from 'node:crypto';
import type { Socket } from 'node:net';
import { checkServerIdentity, type TLSSocket } from 'node:tls';
import { secure } from './connect.ts';

interface Offer {
  readonly certificates: X509Certificate[];
  /** Why a client would not trust them. */
  readonly fault: string | undefined;
}

/** How servers turn away a client that has no certificate. */
const DEMAND = /alert (?:handshake failure|bad certificate|certificate required)/;

/** What the server sent, leaf first, then any issuer that Node found in its own store. */
function offeredBy(socket: TLSSocket): X509Certificate[] {
  const linked = new Set([socket.getPeerCertificate(true)]);
  for (const { issuerCertificate } of linked) if (issuerCertificate) linked.add(issuerCertificate);
  // Second, because some versions of Node empty the connection's list to answer this.
  const sent: X509Certificate[] = [];
  for (let each = socket.getPeerX509Certificate(); each; each = each.issuerCertificate)
    sent.push(each);
  return [...sent, ...[...linked].map(({ raw }) => new X509Certificate(raw))];
}

function offerOf(socket: TLSSocket, name: string): Offer {
  // `authorizationError` comes from this call, but only once the handshake is over.
  const { ssl } = socket as TLSSocket & { ssl: { verifyError(): Error | null } };
  const error: NodeJS.ErrnoException | undefined =
    ssl.verifyError() ?? checkServerIdentity(name, socket.getPeerCertificate());
  return { certificates: offeredBy(socket), fault: error?.code ?? error?.message };
}

export async function readOffer(
  plain: Socket,
  name: string,
  ca: string[] | undefined,
  signal: AbortSignal,
): Promise<Offer> {
  let early: Offer | undefined;
  // Before TLS 1.3, this key is made after the server's certificates and before its verdict on ours.
  const watch = (socket: TLSSocket) =>
    socket.on('keylog', (line) => {
      if (line.includes('CLIENT_RANDOM')) early ??= offerOf(socket, name);
    });
  try {
    // A connection that is refused here would show no dates.
    const socket = await secure(plain, name, { ca, rejectUnauthorized: false }, signal, watch);
    return early ?? offerOf(socket, name);
  } catch (error) {
    if (early && DEMAND.test(String(error))) return early;
    throw error;
  }
}
