// Reads a page as a browser does, and edits only what a static copy has to have otherwise.
import MagicString from 'magic-string';
import { parse, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { inJson, inScript, inSrcset, inStyles, type Reference, type Use } from './references.ts';
import { Refusal } from './site.ts';

// Each is matched against "element attribute".
const LINK = /^(?:(?:a|area) (?:xlink:)?href|i?frame src|embed src|object data)$/;
const ASSET =
  /^(?:(?:img|script|source|track|audio|video|input) src|video poster|(?:use|image|feImage|script) (?:xlink:)?href)$/;
const SRCSET = /^(?:(?:img|source) srcset|link imagesrcset)$/;
const LOADED = /\b(?:stylesheet|icon|manifest|(?:module)?preload)\b/i;
const NEVER_FETCHED = /\b(?:preconnect|dns-prefetch|pingback|webmention)\b/i;
/** Other sites read these, so they stay absolute. */
const FOR_OTHERS = /\b(?:canonical|alternate)\b/i;
const SHARED_FILE = /^(?:og|twitter):(?:image|video|audio)(?::(?:secure_)?url)?$/;
/** A shorter one could be a word of the page. */
const SHORTEST_NONCE = 16;

export interface Page {
  readonly html: string;
  readonly ids: readonly string[];
  readonly forms: readonly { method: string; action: string }[];
}

/** Follows the references of a text, and gives the text with those rewritten that have to be. */
export type Relink = (text: string, references: readonly Reference[]) => string;

const attributeOf = (element: Tree.Element, name: string): string | undefined =>
  element.attrs.find((each) => each.name === name)?.value;

function elementsOf(html: string): Tree.Element[] {
  const elements: Tree.Element[] = [];
  const nodes: Tree.Node[] = [
    parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false }),
  ];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    if ('tagName' in node) elements.push(node);
    if ('content' in node) nodes.push(node.content);
    if ('childNodes' in node) for (const child of node.childNodes.toReversed()) nodes.push(child);
  }
  return elements;
}

function inAttribute(element: Tree.Element, name: string, value: string): Reference[] {
  const place = `${element.tagName} ${name}`;
  const whole = (use: Use, isKept = false, start = 0, end = value.length): Reference[] => [
    { url: value.slice(start, end), use, start, end, spell: isKept ? undefined : String },
  ];
  const asset = attributeOf(element, 'integrity') ? 'sealed' : 'asset';
  if (name === 'style') return inStyles(value);
  if (LINK.test(place)) return whole('link');
  // A file that is only a fragment is in the page itself.
  if (ASSET.test(place)) return /^\s*(?:#|$)/.test(value) ? [] : whole(asset);
  if (SRCSET.test(place)) return inSrcset(value);
  if (place === 'link href') {
    const rel = attributeOf(element, 'rel') ?? '';
    if (NEVER_FETCHED.test(rel)) return whole('mention');
    return LOADED.test(rel) ? whole(asset) : whole('link', FOR_OTHERS.test(rel));
  }
  if (place === 'meta content') {
    const property = attributeOf(element, 'property') ?? attributeOf(element, 'name') ?? '';
    if (SHARED_FILE.test(property)) return whole('asset', true);
    if (attributeOf(element, 'http-equiv')?.toLowerCase() !== 'refresh') return [];
    const target = /^[\s\d.]+[;,]\s*(?:url\s*=\s*)?(["']?)(.+?)\1$/di.exec(value)?.indices?.[2];
    return target ? whole('link', false, ...target) : [];
  }
  const isAction = /^(?:form)?action$/.test(name);
  return isAction || /^(?:data|hx)-\S+ https?:\S+$/.test(`${name} ${value}`)
    ? whole('mention')
    : [];
}

function inContent(element: Tree.Element, text: string): Reference[] {
  if (element.tagName === 'style') return inStyles(text);
  const type = attributeOf(element, 'type')?.trim().toLowerCase() ?? '';
  if (type === 'importmap') return inJson(text, /./);
  return /^$|^module$|(?:java|ecma)script$/.test(type) ? inScript(text) : [];
}

/** A policy that demands the nonce would stop every script once that is gone. */
function isAboutNonce(element: Tree.Element): boolean {
  if (element.tagName !== 'meta') return false;
  const isPolicy = /^content-security-policy$/i.test(attributeOf(element, 'http-equiv') ?? '');
  if (isPolicy) return /'nonce-/i.test(attributeOf(element, 'content') ?? '');
  return attributeOf(element, 'property') === 'csp-nonce';
}

/** Vite's client, or the script of `refresh`. */
function isForDevelopment(element: Tree.Element): boolean {
  if (element.tagName !== 'script') return false;
  const isRefresh = ['data-version', 'data-method'].every((name) => attributeOf(element, name));
  return isRefresh || !!attributeOf(element, 'src')?.endsWith('/@vite/client');
}

function formsOf(element: Tree.Element): Page['forms'] {
  const forms = element.attrs.flatMap(({ name, value }) => {
    const method = /^(?:data-)?hx-(get|post|put|patch|delete)$/.exec(name)?.[1];
    return method ? { method, action: value } : [];
  });
  const prefix = element.tagName === 'form' ? '' : 'form';
  const action = attributeOf(element, `${prefix}action`);
  if (prefix && action === undefined) return forms;
  let owner: Tree.ParentNode | null = element;
  while (owner && owner.nodeName !== 'form')
    owner = 'parentNode' in owner ? owner.parentNode : null;
  const method = attributeOf(element, `${prefix}method`) ?? (owner && attributeOf(owner, 'method'));
  if (/^dialog$/i.test(method ?? '')) return forms;
  return [...forms, { method: method || 'get', action: action ?? '' }];
}

/** `relinkFrom` is given the `href` of the page's `base`, if it has one. */
export function readPage(html: string, relinkFrom: (base?: string) => Relink): Page {
  const elements = elementsOf(html);
  const base = elements.find((each) => each.tagName === 'base' && attributeOf(each, 'href'));
  const relink = relinkFrom(base && attributeOf(base, 'href'));
  const edited = new MagicString(html);
  const ids: string[] = [];
  const nonces = new Set<string>();

  for (const element of elements) {
    const { tagName, sourceCodeLocation: location } = element;
    if (isForDevelopment(element))
      throw new Refusal('comes from a development server. Build the site, and export that');
    if (location && isAboutNonce(element)) {
      edited.remove(location.startOffset, location.endOffset);
      continue;
    }
    for (const { prefix, name: local, value } of element.attrs) {
      const name = prefix ? `${prefix}:${local}` : local;
      if (name === 'id' || (name === 'name' && tagName === 'a')) ids.push(value);
      const at = location?.attrs?.[name];
      if (at && name === 'nonce') {
        nonces.add(value);
        edited.remove(at.startOffset - Number(html[at.startOffset - 1] === ' '), at.endOffset);
        continue;
      }
      const written =
        element === base && name === 'href'
          ? relinkFrom()(value, [
              { url: value, use: 'mention', start: 0, end: value.length, spell: String },
            ])
          : relink(value, inAttribute(element, name, value));
      if (!at || written === value) continue;
      const escaped = written.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
      edited.overwrite(at.startOffset, at.endOffset, `${name}="${escaped}"`);
    }
    const at = /^(?:script|style)$/.test(tagName) && element.childNodes[0]?.sourceCodeLocation;
    if (!at) continue;
    const text = html.slice(at.startOffset, at.endOffset);
    const written = relink(text, inContent(element, text));
    if (written !== text) edited.overwrite(at.startOffset, at.endOffset, written);
  }

  let result = edited.toString();
  // Scripts and settings may repeat it, as a swap's does.
  for (const nonce of nonces)
    if (nonce.length >= SHORTEST_NONCE) result = result.replaceAll(nonce, '');
  return { html: result, ids, forms: elements.flatMap(formsOf) };
}
