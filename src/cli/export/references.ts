// The URLs in style sheets, scripts and the other texts that a browser reads them from.
import { type Node, parseSync } from 'oxc-parser';
import { forEachChild, stringValue } from '../../syntax/parse.ts';

export type Use =
  | 'link'
  /** Anything but a page. */
  | 'asset'
  /** An asset with an `integrity`, whose bytes must not change. */
  | 'sealed'
  /** Kept if it proves to be an asset. */
  | 'guess'
  /** Not fetched, as with a form's action. */
  | 'mention';

export interface Reference {
  readonly url: string;
  readonly use: Use;
  readonly start: number;
  readonly end: number;
  /** Writes another URL in its place. One that has to stay as it is has none. */
  readonly spell?: ((url: string) => string) | undefined;
}

const CSS_STRING = String.raw`"(?:[^"\\\n]+|\\[^])*"?|'(?:[^'\\\n]+|\\[^])*'?`;
const CSS_TOKEN = new RegExp(
  String.raw`/\*[^]*?(?:\*/|$)|(${CSS_STRING})|url\(\s*(?![\s"'])((?:[^)\\]+|\\[^])*)\)?|(?:[@\w-]+|\\[^])+\(?|[();{]`,
  'gi',
);
const TAKES_URL = /^(?:url|(?:-webkit-)?image-set)\($/;

function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|(.))/gi, (_, hex, character = '') =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : character,
  );
}

export function inStyles(css: string): Reference[] {
  const found: Reference[] = [];
  const calls: string[] = [];
  let previous = '';
  let rule = '';
  for (const { 0: token, 1: quoted, 2: bare, index: start } of css.matchAll(CSS_TOKEN)) {
    if (token.startsWith('/*')) continue;
    const text = quoted?.slice(1, -1) ?? bare?.trim();
    if (text === undefined) {
      previous = token.toLowerCase();
      if (token.endsWith('(')) calls.push(previous);
      else if (token === ')') calls.pop();
      else if (/^[@;{]/.test(token)) rule = previous;
      continue;
    }
    const isUrl = !quoted || previous === '@import' || TAKES_URL.test(calls.at(-1) ?? '');
    // An empty URL loads nothing, and a fragment names an element of the page.
    if (isUrl && /^[^#]/.test(text) && rule !== '@namespace' && rule !== '@supports') {
      const spell = (url: string) => (quoted ? JSON.stringify(url) : `url(${JSON.stringify(url)})`);
      found.push({ url: unescapeCss(text), use: 'asset', start, end: start + token.length, spell });
    }
  }
  return found;
}

const IS_URL = /^(?:\.{0,2}\/|https?:)/;
/** A bundler leaves the files that a script imports, and the sheets of lazy modules, as mere strings. */
const LIKE_A_FILE =
  /^(?=[^\n]{1,500}$)(?=.*\/).*(?:-[\w-]{8}\.\w+|\.(?:css|m?js|wasm|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|ogg|wav))(?:[?#].*)?$/i;

export function inScript(code: string): Reference[] {
  const found = new Map<number, Reference>();
  const add = (node: Node | null | undefined, use: Use, pattern: RegExp): void => {
    const url = stringValue(node ?? undefined);
    if (!node || !url || found.has(node.start) || !pattern.test(url)) return;
    // A mere string may be relative to anything.
    const spell = pattern !== LIKE_A_FILE || /^https?:/.test(url) ? JSON.stringify : undefined;
    found.set(node.start, { url, use, start: node.start, end: node.end, spell });
  };
  const nodes: Node[] = [parseSync('script.js', code, { sourceType: 'unambiguous' }).program];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    if ('source' in node) add(node.source, 'asset', IS_URL);
    else if (node.type === 'NewExpression') {
      const [path, base] = node.arguments;
      const isBeside = base && code.slice(base.start, base.end) === 'import.meta.url';
      // Libraries name files that they may never ask for, so a missing one is no mistake.
      if (isBeside) add(path, 'guess', /\.\w+(?:[?#]|$)/);
    } else add(node, 'guess', LIKE_A_FILE);
    forEachChild(node, (child) => nodes.push(child));
  }
  return [...found.values()];
}

/** The files among the values of an import map or a web app manifest, under the keys that match. */
export function inJson(json: string, keys: RegExp): Reference[] {
  const found: Reference[] = [];
  const members = json.matchAll(
    /"((?:[^"\\]|\\.)*)"(?:\s*:\s*("(?:[^"\\\p{Cc}]|\\["/\\]|\\u[\da-f]{4})*"))?/giu,
  );
  for (const { 0: member, 1: key = '', 2: value, index } of members) {
    const url: string = value && keys.test(key) ? JSON.parse(value) : '';
    if (!value || !url || /\/$|^sha\d+-/.test(url)) continue;
    const end = index + member.length;
    found.push({ url, use: 'asset', start: end - value.length, end, spell: JSON.stringify });
  }
  return found;
}

export function inSrcset(srcset: string): Reference[] {
  return Array.from(srcset.matchAll(/([^\s,](?:\S*[^\s,])?)(?:,|\s[^,]*|$)/g), (match) => {
    const { 1: url = '', index: start } = match;
    return { url, use: 'asset', start, end: start + url.length, spell: String };
  });
}
