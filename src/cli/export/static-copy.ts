// Turns one response into the file that shows the same from a static host.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from '@exodus/bytes/encoding.js';
import sniffEncoding from 'html-encoding-sniffer';
import MagicString from 'magic-string';
import type { Kind } from './file-names.ts';
import { type Relink, readPage } from './page.ts';
import { inJson, inScript, inStyles, type Reference, type Use } from './references.ts';
import { Refusal, readable, type Site } from './site.ts';

const BYTE_ORDER_MARK = '\uFEFF';
const LARGEST_TEXT = 64 * 2 ** 20;
const READERS: Partial<Record<Kind, (text: string) => Reference[]>> = {
  style: inStyles,
  script: inScript,
  manifest: (json) => inJson(json, /^src$/),
};

export interface StaticCopy {
  readonly content: string | Uint8Array;
  /** What it refers to on the site. */
  readonly targets: readonly [URL, Use][];
  readonly ids: readonly string[] | undefined;
  readonly forms?: readonly string[];
}

async function bytesOf({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > LARGEST_TEXT) throw new Refusal('is more text than the limit of 64 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A bundler's path may start at its base, which is some folder above the script. */
function foldersAbove(url: URL): URL[] {
  const depth = url.pathname.split('/').length - 1;
  return Array.from({ length: depth }, (_, up) => new URL(`./${'../'.repeat(up)}`, url));
}

/** `isMoved` says that a host shows it at another path, from which relative URLs would go astray. */
export async function staticCopy(
  site: Site,
  response: Response,
  kind: Exclude<Kind, 'bytes'>,
  isMoved: boolean,
): Promise<StaticCopy> {
  const own = new URL(response.url);
  const targets: [URL, Use][] = [];
  let base = own;
  const relinkFrom = (href?: string): Relink => {
    const from = URL.parse(href ?? '', own.href) ?? own;
    if (href) base = from;
    return (text, references) => {
      let edited: MagicString | undefined;
      for (const { url: written, use, start, end, spell } of references) {
        const url = URL.parse(written, from.href);
        if (!url || !site.owns(url)) continue;
        if (use === 'guess' && !/^[./]|:/.test(written))
          for (const folder of foldersAbove(from)) targets.push([new URL(written, folder), use]);
        else if (use !== 'mention') targets.push([url, use]);
        const isAbsolute = /^\s*(?:https?:|\/\/)/i.test(written);
        const isAstray = isMoved && /^\s*[^\s/#]/.test(written);
        if (!spell || !site.owns(from) || !(isAbsolute || isAstray)) continue;
        edited ??= new MagicString(text);
        edited.overwrite(start, end, spell(site.portable(url)));
      }
      return edited?.toString() ?? text;
    };
  };

  const bytes = await bytesOf(response);
  if (kind !== 'page') {
    const text = bytes.toString();
    const svg = kind === 'svg' ? readPage(text, relinkFrom) : undefined;
    const written = site.republish(svg?.html ?? relinkFrom()(text, READERS[kind]?.(text) ?? []));
    if (written !== text && !isUtf8(bytes))
      throw new Refusal('has URLs to rewrite, but is not UTF-8. Send it as that');
    // Sheets give fonts and images fragments that name nothing, such as #iefix.
    if (kind === 'style') for (const [url] of targets) url.hash = '';
    return { content: written === text ? bytes : written, targets, ids: svg?.ids };
  }

  const encoding = sniffEncoding(bytes, {
    transportLayerEncodingLabel: /charset="?([\w-]+)/i.exec(
      response.headers.get('content-type') ?? '',
    )?.[1],
    defaultEncoding: 'UTF-8',
  });
  const text = new TextDecoder(encoding).decode(bytes);
  const { html, ids, forms } = readPage(text, relinkFrom);
  const page = site.republish(html);
  // The header that named the encoding is lost, and a host may send none.
  const isClear = !/\P{ASCII}/u.test(page) || sniffEncoding(Buffer.from(page)) === 'UTF-8';
  return {
    content: isClear ? page : BYTE_ORDER_MARK + page,
    targets,
    ids,
    forms: forms.flatMap(({ method, action }) => {
      const url = action ? URL.parse(action, base.href) : own;
      return url && site.owns(url) ? `${method.toUpperCase()} ${readable(url.pathname)}` : [];
    }),
  };
}
