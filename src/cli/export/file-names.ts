// Which file a static host looks for at an address.
import { Refusal } from './site.ts';

export type Kind = 'page' | 'style' | 'script' | 'svg' | 'manifest' | 'text' | 'bytes';

const KINDS: readonly [Kind, RegExp][] = [
  ['page', /^text\/html$/],
  ['style', /^text\/css$/],
  ['script', /(?:java|ecma)script$/],
  ['svg', /^image\/svg\+xml$/],
  ['manifest', /^application\/manifest\+json$/],
  ['text', /^text\/|[/+](?:xml|json)$/],
];
/** A host takes the type from the ending, and a browser takes these under no other type. */
const ENDINGS: Partial<Record<Kind, readonly string[]>> = {
  style: ['.css'],
  script: ['.js', '.mjs'],
  svg: ['.svg'],
};
const PAGE_ENDING = /\.html?$/i;
const NO_NAME =
  process.platform === 'win32'
    ? /^\.{0,2}$|[/\\\p{Cc}<>:"|?*]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/iu
    : /^\.{0,2}$|[/\\\p{Cc}]/u;
const LONGEST_NAME = 255;
const LONGEST_PATH = 768;

export function kindOf(contentType: string): Kind {
  const type = contentType.replace(/;.*/, '').trim().toLowerCase();
  return KINDS.find(([, pattern]) => pattern.test(type))?.[0] ?? 'bytes';
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal('is not percent-encoded UTF-8. Write a % as %25');
  }
}

/** The file's path in the export, with slashes. */
export function fileFor(address: string, kind: Kind): string {
  const names = address.replace(/\?.*/, '').split('/').slice(1).map(decoded);
  const last = names.at(-1) ?? '';
  const endings = ENDINGS[kind];
  if (kind === 'page') {
    if (!last) names.pop();
    if (!PAGE_ENDING.test(last)) names.push('index.html');
  } else if (!last || PAGE_ENDING.test(last)) {
    throw new Refusal('is not HTML, but a static host would send it as HTML. Give it an ending');
  } else if (endings && !endings.some((ending) => last.toLowerCase().endsWith(ending))) {
    throw new Refusal(`must end in ${endings[0]}, for a static host to send the right type`);
  }
  const wrong = names.find((name) => NO_NAME.test(name) || Buffer.byteLength(name) > LONGEST_NAME);
  if (wrong !== undefined)
    throw new Refusal(`has the part ${JSON.stringify(wrong)}, which cannot be a file's name`);
  const file = names.join('/');
  if (Buffer.byteLength(file) > LONGEST_PATH)
    throw new Refusal(`is longer than the limit of ${LONGEST_PATH} bytes`);
  return file;
}
