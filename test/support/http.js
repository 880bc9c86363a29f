import { once } from 'node:events';
import { createServer, request } from 'node:http';

/** Starts a Node server on a free loopback port. */
export async function listen(server) {
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

/** A request that, unlike fetch, may set any header. */
export async function send(url, { body, ...options } = {}) {
  const [response] = await once(request(url, options).end(body), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  return { status: response.statusCode, headers: response.headers, text };
}

export async function freePort() {
  const { origin, close } = await listen(createServer());
  await close();
  return Number(new URL(origin).port);
}
