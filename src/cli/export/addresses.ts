// What is known of each address, and what can be settled only when all have been read.
import { posix } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { render } from '../../core/elements/render.ts';
import { a, link, meta, title } from '../../tags/generated/html.ts';
import { fileFor, type Kind } from './file-names.ts';
import type { Folder } from './folder.ts';
import { Refusal, readable } from './site.ts';

/** No page is kept in memory, only this. */
export interface Address {
  readonly path: string;
  /** The first to refer to it, as words. A mere guess has none. */
  source?: string;
  /** The first to load it as an asset. */
  loader?: string;
  /** The fragments that links name, each with the first page to do so. */
  fragments?: Map<string, string>;
  kind?: Kind;
  isSealed?: boolean;
  isEdited?: boolean;
  /** The ids of a page or an SVG file, one a line. */
  ids?: string;
  /** `target` is missing if it leaves the site. */
  redirect?: { readonly location: string; readonly target: Address | undefined };
  problem?: string;
}

const MOST_REDIRECTS = 20;
/** The top of the page, or a fragment that is meant for a script: `#/active`, `#!`, `#page=2`. */
const NEEDS_NO_ID = /^(?:top)?$|^[!?]|[/=(]/i;

function endOf(address: Address): Address {
  let end = address;
  for (let count = 0; end.redirect?.target; count++) {
    if (count === MOST_REDIRECTS) throw new Refusal('redirects without end');
    end = end.redirect.target;
  }
  return end;
}

function redirectPage(location: string): string {
  const head = render(() => {
    meta({ charset: 'utf-8' });
    title('Redirecting');
    meta({ name: 'robots', content: 'noindex' });
    link({ rel: 'canonical', href: location });
  });
  // Unlike a refresh, the script carries the visitor's fragment along, as a real redirect does.
  const code = `{const to=new URL(document.querySelector("link").href);to.hash||=location.hash;location.replace(to)}`;
  const rest = render(() => {
    meta({ 'http-equiv': 'refresh', content: `0; url=${location}` });
    a({ href: location }, location);
  });
  return `<!doctype html>${head}<script>${code}</script>${rest}`;
}

function keepRedirect(address: Address, location: string, end: Address, folder: Folder): void {
  if (!address.loader) {
    const file = fileFor(address.path, 'page');
    // A host needs no help from /docs to /docs/.
    const hasFile = (other?: Address) =>
      other && other !== address && fileFor(other.path, other.kind ?? 'page') === file;
    if (!hasFile(end) && !hasFile(address.redirect?.target))
      folder.write(file, address.path, redirectPage(location));
    return;
  }
  // Only a page can redirect by itself, so an asset is copied. Its relative URLs must still hold.
  const files =
    end.kind && ([fileFor(end.path, end.kind), fileFor(address.path, end.kind)] as const);
  const hasUrls = end.kind === 'style' || end.kind === 'script';
  if (!files || (hasUrls && posix.dirname(files[0]) !== posix.dirname(files[1])))
    throw new Refusal(
      `redirects to ${readable(location)}, as a static file cannot. Load it from there`,
    );
  folder.copy(...files, address.path);
}

/** Writes the address if it is a redirect, and gives the links to it whose fragment is missing. */
export function settle(address: Address, folder: Folder): string[] {
  const end = endOf(address);
  // The problem is the target's, but only this address knows the page to correct.
  if (end.problem) throw new Refusal(`redirects to ${readable(end.path)}`);
  if (address.loader && end.kind === 'page')
    throw new Refusal(`answers with a page, though ${address.loader} loads it as an asset`);
  if (address.isSealed && end.isEdited)
    throw new Refusal(
      'has absolute URLs, and rewriting them would break its integrity. Start them with /',
    );
  if (address.redirect) keepRedirect(address, address.redirect.location, end, folder);
  if (end.ids === undefined || !address.fragments) return [];
  const ids = new Set(end.ids.split('\n'));
  return [...address.fragments].flatMap(([hash, page]) => {
    const id = hash.slice(1).replace(/:~:.*/, '');
    if (NEEDS_NO_ID.test(id) || ids.has(id) || ids.has(percentDecoded(id))) return [];
    return `${readable(address.path + hash)} (from ${page}) names an id that is not there.`;
  });
}
