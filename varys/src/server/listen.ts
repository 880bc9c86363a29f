import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { Hono } from 'hono';
import { messageOf, VarysError } from '../errors.ts';
import { within } from '../promises.ts';
import type { Env } from './http.ts';

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly tlsCert?: string | undefined;
  readonly tlsKey?: string | undefined;
}

export interface Listening {
  readonly url: string;
  /** Stops accepting, and waits up to `patience` ms for the answers under way. */
  close(patience: number): Promise<void>;
}

function serverFor({ tlsCert, tlsKey }: Address, listener: RequestListener): Server {
  const limits = {
    headersTimeout: 10_000,
    requestTimeout: 15_000,
    connectionsCheckingInterval: 5000,
  };
  if (!tlsCert && !tlsKey) return createServer(limits, listener);
  if (!tlsCert || !tlsKey) throw new VarysError('HTTPS needs both --tls-cert and --tls-key.');
  try {
    return createTlsServer(
      { ...limits, cert: readFileSync(tlsCert), key: readFileSync(tlsKey) },
      listener,
    );
  } catch (error) {
    throw new VarysError(
      `Cannot serve HTTPS with ${tlsCert} and ${tlsKey}, which must be a PEM certificate and its key: ${messageOf(error)}`,
    );
  }
}

export async function listen(app: Hono<Env>, address: Address): Promise<Listening> {
  const { host, port } = address;
  const server = serverFor(
    address,
    getRequestListener(app.fetch as Parameters<typeof getRequestListener>[0]),
  );
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw new VarysError(
      `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Try another --port or --host.`,
    );
  });
  const shownHost = host.includes(':') ? `[${host}]` : host;
  return {
    url: `${address.tlsCert ? 'https' : 'http'}://${shownHost}:${(server.address() as AddressInfo).port}`,
    async close(patience) {
      // A kept-alive connection becomes idle only once its answer is out.
      const sweeper = setInterval(() => server.closeIdleConnections(), 20);
      server.maxRequestsPerSocket = 1;
      await within(patience, new Promise<unknown>((resolve) => server.close(resolve)), () =>
        server.closeAllConnections(),
      );
      clearInterval(sweeper);
    },
  };
}
