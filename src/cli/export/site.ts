// The running site: which URLs are its own, and the only place that asks it for anything.
import { literally } from '../../bundler/manifest.ts';
import { fail } from '../../core/errors.ts';

const SECONDS_TO_ANSWER = 60;
const LOOPBACK = /^(?:(?:.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;
/** How an origin is written in text, in another URL's query, and in JSON. */
const SPELLINGS = [String, encodeURIComponent, (text: string) => text.replaceAll('/', '\\/')];

/** Why one address cannot be exported, as the rest of a sentence that starts with it. */
export class Refusal extends Error {}

/** An address is a path with its query. */
export const addressOf = (url: URL): string => url.pathname + url.search;

/** An address as its author would type it. */
export function readable(address: string): string {
  try {
    return decodeURI(address).replace(/\p{C}/gu, encodeURIComponent);
  } catch {
    return address;
  }
}

function originOf(text: string, what: string, example: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  return fail('INVALID_OPTION', `${what} is an origin with no path, such as ${example}.`);
}

export class Site {
  readonly origin: string;
  /** Where visitors will find the export, if that is known. */
  readonly #published: string | undefined;

  constructor(origin: string, published: string | undefined) {
    const url = originOf(origin, 'What export reads', 'http://127.0.0.1:3000');
    this.origin = url.origin;
    if (published !== undefined)
      this.#published = originOf(published, '--site', 'https://example.com').origin;
    else if (!LOOPBACK.test(url.hostname)) this.#published = this.origin;
  }

  owns(url: URL): boolean {
    return url.protocol !== 'blob:' && [this.origin, this.#published].includes(url.origin);
  }

  start(path: string): URL {
    const url = URL.parse(path, this.origin);
    if (url && this.owns(url)) return url;
    return fail('INVALID_OPTION', `--path ${path} is not on ${this.origin}. Write it as /about.`);
  }

  /** The shortest form of a URL that means the same on every page, wherever the export is served. */
  portable(url: URL): string {
    return this.owns(url) ? addressOf(url) + url.hash : url.href;
  }

  /** Gives the published origin to the URLs that have to stay absolute. */
  republish(text: string): string {
    return SPELLINGS.reduce((result, spell) => {
      const origin = new RegExp(`${literally(spell(this.origin))}(?![\\w-]|[.:]\\w)`, 'g');
      return result.replace(origin, () => {
        if (this.#published) return spell(this.#published);
        throw new Refusal(
          `holds ${this.origin}, which visitors cannot reach. Give the public address, as in --site https://example.com`,
        );
      });
    }, text);
  }

  /** Gives `read` the response, and ends the request however much of it was read. */
  async request(
    address: string,
    accept: string,
    read: (response: Response) => Promise<void>,
  ): Promise<void> {
    const request = new AbortController();
    const late = () => request.abort(new Refusal(`did not end in ${SECONDS_TO_ANSWER} seconds`));
    const timer = setTimeout(late, SECONDS_TO_ANSWER * 1000);
    try {
      const headers = { accept, 'caribou-export': '1' };
      const { signal } = request;
      await read(await fetch(this.origin + address, { redirect: 'manual', headers, signal }));
    } catch (error) {
      if (!(error instanceof TypeError && error.cause instanceof Error)) throw error;
      const { code, message } = error.cause as NodeJS.ErrnoException;
      if (code === 'ECONNREFUSED')
        fail('UNREADABLE', `Nothing answers at ${this.origin}. Is the site running?`);
      throw new Refusal(`could not be read to its end (${message})`);
    } finally {
      clearTimeout(timer);
      request.abort();
    }
  }
}
