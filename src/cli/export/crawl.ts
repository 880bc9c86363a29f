// Reads every address that the starting ones lead to, a few at a time.
import { fail } from '../../core/errors.ts';
import { type Address, settle } from './addresses.ts';
import { fileFor, kindOf } from './file-names.ts';
import type { Folder } from './folder.ts';
import type { Use } from './references.ts';
import { addressOf, Refusal, readable, type Site } from './site.ts';
import { staticCopy } from './static-copy.ts';

const AT_ONCE = 6;
/** Static hosts show this file for a missing address, and to the site it is one. */
const NOT_FOUND = '/404.html';
/** Browsers, search engines and hosts ask for these with no link. */
const UNLINKED = [NOT_FOUND, '/favicon.ico', '/robots.txt'];
const REDIRECTS = [301, 302, 303, 307, 308];

export class Crawl {
  /** Each form's method and action, with the first page that has it. */
  readonly forms = new Map<string, string>();
  readonly #site: Site;
  readonly #folder: Folder;
  readonly #limit: number;
  readonly #addresses = new Map<string, Address>();
  readonly #wrongGuesses = new Set<Address>();
  readonly #queue: Address[] = [];
  #started = 0;
  #ended = 0;

  constructor(site: Site, folder: Folder, limit: number) {
    this.#site = site;
    this.#folder = folder;
    this.#limit = limit;
  }

  get progress(): string {
    return `Read ${this.#ended} of the ${this.#queue.length} addresses found so far`;
  }

  /** Gives the problems, as sentences. */
  async run(starts: readonly URL[]): Promise<string[]> {
    for (const url of starts) this.#want(url, 'link', 'the command');
    for (const path of UNLINKED) this.#want(this.#site.start(path), 'guess', '');
    await this.#readAll();

    const problems: string[] = [];
    for (const address of this.#addresses.values()) {
      if (this.#wrongGuesses.has(address)) continue;
      try {
        if (!address.problem) for (const each of settle(address, this.#folder)) problems.push(each);
      } catch (error) {
        noteRefusal(address, error);
      }
      const from = address.source ? ` (from ${address.source})` : '';
      if (address.problem) problems.push(`${readable(address.path)}${from} ${address.problem}.`);
    }
    const home = this.#addresses.get('/')?.redirect;
    if (home && !home.target && starts.length === 1)
      problems.push(`/ redirects to ${home.location}. Export that origin, or give a --path.`);
    return problems;
  }

  async #readAll(): Promise<void> {
    const running = new Set<Promise<void>>();
    const failures: unknown[] = [];
    do {
      while (running.size < AT_ONCE && this.#started < this.#queue.length && !failures.length) {
        const address = this.#queue[this.#started++] as Address;
        const accept = address.loader ? '*/*' : 'text/html,*/*;q=0.8';
        const task: Promise<void> = this.#site
          .request(address.path, accept, (response) => this.#read(address, response))
          .catch((error) => noteRefusal(address, error))
          .catch((error) => void failures.push(error))
          .finally(() => {
            running.delete(task);
            this.#ended++;
          });
        running.add(task);
      }
      await Promise.race(running);
    } while (running.size || (this.#started < this.#queue.length && !failures.length));
    if (failures.length) throw failures[0];
  }

  #want(url: URL, use: Use, source: string): Address {
    const path = addressOf(url);
    let address = this.#addresses.get(path);
    if (!address) {
      if (this.#addresses.size - UNLINKED.length >= this.#limit) {
        fail(
          'INVALID_CONTENT',
          `The site has more than ${this.#limit} addresses, so nothing was exported. The last was ${readable(path)}${source && `, from ${source}`}. If such links go on for ever, end them. Otherwise raise --limit.`,
        );
      }
      address = { path };
      this.#addresses.set(path, address);
      this.#queue.push(address);
    }
    if (use === 'guess') return address;
    if (this.#wrongGuesses.delete(address)) this.#queue.push(address);
    address.source ??= source;
    if (use !== 'link') address.loader ??= source;
    if (use === 'sealed') address.isSealed = true;
    if (url.hash && !address.fragments?.has(url.hash))
      address.fragments = (address.fragments ?? new Map()).set(url.hash, source);
    return address;
  }

  async #read(address: Address, response: Response): Promise<void> {
    const { path } = address;
    const { status, headers, body } = response;
    const kind = kindOf(headers.get('content-type') ?? '');
    const isNotFoundPage = path === NOT_FOUND && kind === 'page' && [200, 404].includes(status);
    if (!address.source && !isNotFoundPage && (status !== 200 || kind === 'page'))
      return void this.#wrongGuesses.add(address);
    const location = headers.get('location');
    if (location && REDIRECTS.includes(status)) return this.#follow(address, location);
    if (!body || (status !== 200 && !isNotFoundPage)) throw new Refusal(`answers ${status}`);

    const file = fileFor(path, kind);
    address.kind = kind;
    if (kind === 'bytes') return this.#folder.download(file, path, body);
    const url = new URL(response.url);
    const isMoved = isNotFoundPage || (kind === 'page' && !/(?:\/|\.html?)$/i.test(url.pathname));
    const { content, targets, ids, forms } = await staticCopy(this.#site, response, kind, isMoved);
    this.#folder.write(file, path, content);

    const source = isNotFoundPage ? 'the 404 page' : readable(path);
    address.isEdited = typeof content === 'string';
    if (ids) address.ids = ids.join('\n');
    for (const form of forms ?? []) if (!this.forms.has(form)) this.forms.set(form, source);
    // A host shows this file for any query, so the page without one has to be the same.
    if (kind === 'page' && url.search) this.#want(new URL(url.pathname, url), 'link', source);
    for (const [target, use] of targets) this.#want(target, use, source);
  }

  #follow(address: Address, header: string): void {
    // A header's bytes come as Latin-1, and browsers read this one as UTF-8.
    const written = Buffer.from(header, 'latin1').toString();
    const url = URL.parse(written, this.#site.origin + address.path);
    if (!url || !/^(?:https?|mailto|tel):$/.test(url.protocol))
      throw new Refusal(`redirects to ${JSON.stringify(written)}, which is no web address`);
    const source = `the redirect at ${readable(address.path)}`;
    address.redirect = {
      location: this.#site.republish(this.#site.portable(url)),
      target: this.#site.owns(url) ? this.#want(url, 'link', source) : undefined,
    };
  }
}

function noteRefusal(address: Address, error: unknown): void {
  if (!(error instanceof Refusal)) throw error;
  address.problem = error.message;
}
