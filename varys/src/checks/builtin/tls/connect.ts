import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect, isIP, type Socket } from 'node:net';
import {
  type ConnectionOptions,
  checkServerIdentity,
  connect as connectTls,
  type TLSSocket,
} from 'node:tls';
import { VarysError } from '../../../errors.ts';

export function certificatesIn(pem: string): string[] {
  return pem.match(/-----BEGIN ([A-Z\d ]*CERTIFICATE)-----[^-]+-----END \1-----/g) ?? [];
}

/** Node would take a file with no certificate in silence, and the server would get the blame. */
export async function readAuthorities(file: string | undefined): Promise<string[] | undefined> {
  if (!file) return undefined;
  const authorities = certificatesIn(await readFile(file, 'utf8'));
  if (!authorities.length) throw new VarysError(`ca_file: ${file} holds no PEM certificate`);
  return authorities;
}

async function whenReady<T extends Socket>(socket: T, event: string, signal: AbortSignal) {
  // Whoever is reading gets the error; one that comes between two readers must not end Varys.
  socket.on('error', () => {});
  // Not at once: Node crashes if the connection under TLS closes during a handshake's callback.
  const close = () => setImmediate(() => socket.destroy());
  if (signal.aborted) close();
  signal.addEventListener('abort', close);
  await once(socket, event, { signal });
  return socket;
}

/** A connection that closes when the signal aborts. */
export function openSocket(host: string, port: number, signal: AbortSignal): Promise<Socket> {
  return whenReady(connect({ host, port }), 'connect', signal);
}

/** Starts TLS on a connection, asking for `name` and verifying it. */
export function secure(
  socket: Socket,
  name: string,
  options: ConnectionOptions,
  signal: AbortSignal,
  onStart?: (socket: TLSSocket) => void,
): Promise<TLSSocket> {
  const secured = connectTls({
    ...options,
    socket,
    servername: isIP(name) ? undefined : name,
    checkServerIdentity: (_, certificate) => checkServerIdentity(name, certificate),
  });
  onStart?.(secured);
  return whenReady(secured, 'secureConnect', signal);
}
