// What every request must pass before it reaches a route.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Authenticator } from './authenticator.ts';
import { Refusal } from './http.ts';
import type { UsersFile } from './users.ts';

const FORWARDING_HEADER =
  /forwarded|^(?:via|cdn-loop)$|(?:real|client|connecting|remote)-(?:ip|addr)|^(?:x-original|x-envoy|tailscale)-/;
const FIX =
  'Add a user: varys user add NAME. Or, to do without a login, start varys serve with --open';

export function isLoopback(host: string): boolean {
  return /^(?:localhost\.?|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/**
 * Where nginx adds no header, its own manner shows: HTTP/1.0, `Connection: close` ahead of the
 * caller's headers, or the `Connection: upgrade` of its set-up for WebSockets.
 */
function isProxied({ headers, httpVersion, rawHeaders }: IncomingMessage): boolean {
  const closesEarly =
    rawHeaders[0] === 'Host' && rawHeaders[2] === 'Connection' && rawHeaders[3] === 'close';
  return (
    httpVersion === '1.0' ||
    closesEarly ||
    headers.connection === 'upgrade' ||
    Object.keys(headers).some((name) => FORWARDING_HEADER.test(name))
  );
}

/** Browsers send saved passwords with requests that other sites start. */
function isForged(method: string | undefined, headers: IncomingHttpHeaders): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (site === 'same-origin' || site === 'none') return false;
  if (method === 'GET' || method === 'HEAD')
    return !!site && headers['sec-fetch-dest'] !== 'document';
  return !!site || (origin !== undefined && URL.parse(origin)?.host !== host?.toLowerCase());
}

export interface Exposure {
  /** The server listens beyond loopback, and so needs a login whatever else is said. */
  readonly isPublic: boolean;
  /** The operator wants no login while there is no user. */
  readonly isOpen: boolean;
}

export class Gate {
  readonly #authenticator = new Authenticator();
  readonly #usersFile: UsersFile;
  readonly #exposure: Exposure;
  #publicHost: string | undefined;

  constructor(usersFile: UsersFile, exposure: Exposure) {
    this.#usersFile = usersFile;
    this.#exposure = exposure;
  }

  /** A public address counts until the server ends, so that no reload opens it. */
  noteAddress(url: string | undefined): void {
    const host = url && new URL(url).hostname;
    if (host && !isLoopback(host)) this.#publicHost = host;
  }

  /** With no user: why nobody is answered, not even this machine. */
  get whyShut(): string | undefined {
    if (this.#exposure.isPublic) return 'No user is left. Add one: varys user add NAME';
    if (this.#exposure.isOpen) return undefined;
    if (this.#usersFile.hasExisted) return `No user is left, so Varys stays shut. ${FIX}`;
    return this.#publicHost && `With a public dashboard.url and no user, Varys stays shut. ${FIX}`;
  }

  /** Rejects with a refusal. */
  async admit(request: IncomingMessage): Promise<void> {
    const { headers, method, socket } = request;
    const users = this.#usersFile.read();
    if (users.size) {
      const address = socket.remoteAddress ?? '';
      const verdict = await this.#authenticator.check(users, headers.authorization, address);
      if (verdict === 'too many')
        throw new Refusal(429, 'Too many attempts', { 'retry-after': '10' });
      if (verdict === 'refused') {
        throw new Refusal(401, 'Authorization required', {
          'www-authenticate': 'Basic realm="Varys", charset="UTF-8"',
        });
      }
    } else {
      const reason = this.whyShut ?? this.#whyNotAnonymous(request);
      if (reason) throw new Refusal(403, reason);
    }
    if (isForged(method, headers))
      throw new Refusal(403, 'A request from another origin is refused');
  }

  #whyNotAnonymous(request: IncomingMessage): string | undefined {
    if (!this.#exposure.isOpen && isProxied(request))
      return `With no user, Varys answers no request through a proxy, nor one in HTTP/1.0. ${FIX}`;
    const host = request.headers.host?.replace(/:\d+$/, '').toLowerCase() ?? '';
    // Another name means that some site has pointed its own domain at this machine.
    return isLoopback(host) || host === this.#publicHost
      ? undefined
      : 'With no user, Varys answers only to localhost, and with --open to the host in dashboard.url. Add a user: varys user add NAME';
  }
}
