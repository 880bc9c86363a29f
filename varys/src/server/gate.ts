// What every request must pass before it reaches a route.
import type { IncomingHttpHeaders } from 'node:http';
import type { MiddlewareHandler } from 'hono';
import { Authenticator } from './authenticator.ts';
import { type Env, Refusal } from './http.ts';
import type { UsersFile } from './users.ts';

export function isLoopback(host: string): boolean {
  return /^(?:localhost\.?|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** Browsers send saved passwords with requests that other sites start. */
function isForged(method: string | undefined, headers: IncomingHttpHeaders): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (site === 'same-origin' || site === 'none') return false;
  if (method === 'GET' || method === 'HEAD')
    return !!site && headers['sec-fetch-dest'] !== 'document';
  return !!site || (origin !== undefined && URL.parse(origin)?.host !== host?.toLowerCase());
}

/** `isPublic`: the server listens beyond loopback, and so stays shut if its last user is removed. */
export function gate(usersFile: UsersFile, isPublic: boolean): MiddlewareHandler<Env> {
  const authenticator = new Authenticator();
  return async (context, next) => {
    const { headers, method, socket } = context.env.incoming;
    const users = usersFile.read();
    if (users.size || isPublic) {
      const verdict = await authenticator.check(
        users,
        headers.authorization,
        socket.remoteAddress ?? '',
      );
      if (verdict === 'too many')
        throw new Refusal(429, 'Too many attempts', { 'retry-after': '10' });
      if (verdict === 'refused') {
        throw new Refusal(401, 'Authorization required', {
          'www-authenticate': 'Basic realm="Varys", charset="UTF-8"',
        });
      }
    } else if (!isLoopback(headers.host?.replace(/:\d+$/, '') ?? '')) {
      // Another name means that some site has pointed its own domain at this machine.
      throw new Refusal(
        403,
        'With no user, Varys answers only to localhost. Add one: varys user add NAME',
      );
    }
    if (isForged(method, headers))
      throw new Refusal(403, 'A request from another origin is refused');
    await next();
  };
}
