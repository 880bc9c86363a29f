// Judges a URL by what its element does with it.
export const UNSAFE_URL: string = 'about:invalid#unsafe-url';

/** Reads the element's other attributes. */
export type Siblings = (name: string) => string | true | undefined;

/** Whether a value is unsafe; or how to tell, once the element's other attributes are final. */
export type Verdict = boolean | ((siblings: Siblings) => boolean);

/** `element` is a local name. */
export type Guard = (value: string, element: string) => Verdict;

// Each of these says which types of `data:` URL cannot run, given how the URL is used.
const MEDIA =
  'image/(?:a?png|gif|p?jpe?g|jxl|webp|avif|bmp|x-icon|vnd\\.microsoft\\.icon)|(?:audio|video)/[\\w.-]+';
/** A script runs whatever type it is given. */
const RUN = /(?!)/;
/** An unknown element may do anything with it; browsers refuse media as scripts. */
const PASSED_ON = /* @__PURE__ */ new RegExp(`^(?:${MEDIA}|text/vtt)$`);
/** SVG, and any other XML type, runs its scripts when it is opened. */
const OPENED = /* @__PURE__ */ new RegExp(
  `^(?:${MEDIA}|text/(?:vtt|plain|csv|calendar|vcard)|application/json)$`,
);
/** An image or a download runs nothing, but is never a page or a script by honest means. */
const SHOWN = /^(?!.*(?:html|script))/s;

const LOADS_MEDIA = /^(?:img|image|feimage|source|video|audio|track|input)$/;
const OPENS = /^(?:a|area|i?frame|embed|object)$/;

const { charCodeAt } = String.prototype;

let latestBuilt = '/';

/** Spares the guard a look at a URL that starts with `start`. Looking would flatten the string. */
export function builtFrom(start: string, url: string): string {
  if (startsSafely(start)) latestBuilt = url;
  return url;
}

/** Whether the first character settles it: only j, v, l, d or a control can start an unsafe scheme. */
export function startsSafely(url: string): boolean {
  if (url === latestBuilt) return true;
  const first = charCodeAt.call(url, 0);
  const lower = first | 32;
  return first > 32 && lower !== 106 && lower !== 118 && lower !== 108 && lower !== 100;
}

/**
 * True for a script's URL, the type of a `data:` URL, and false for any other. It reads the scheme
 * as the URL standard does: past leading controls, and ignoring tabs and newlines.
 */
function riskOf(url: string): boolean | string {
  if (startsSafely(url) || !url.includes(':')) return false;
  const text = url.replace(/[\t\n\r]/g, '');
  const scheme = /^[\0- ]*(?:(?:java|vb|live)script|data(?=:([^;,]*)))(?=:)/i.exec(text);
  if (!scheme) return false;
  return scheme[1]?.trim().toLowerCase() ?? true;
}

function isUnsafeAs(use: RegExp, url: string): boolean {
  const risk = riskOf(url);
  return typeof risk === 'string' ? !use.test(risk) : risk;
}

/** For a URL whose use is not known. */
export function isUnsafeUrl(url: string): boolean {
  return isUnsafeAs(PASSED_ON, url);
}

function useOfLink(rel: ReturnType<Siblings>): RegExp {
  if (typeof rel !== 'string') return PASSED_ON;
  return /stylesheet|import/i.test(rel) ? RUN : SHOWN;
}

/** For `href` and `src`. */
export const guardAddress: Guard = (url, element) => {
  const risk = riskOf(url);
  if (typeof risk !== 'string') return risk;
  if (element === 'script' || element === 'base') return true;
  if (LOADS_MEDIA.test(element)) return !SHOWN.test(risk);
  if (element === 'link') return (siblings) => !useOfLink(siblings('rel')).test(risk);
  if (!OPENS.test(element)) return !PASSED_ON.test(risk);
  if (OPENED.test(risk)) return false;
  const mayDownload = /^a(?:rea)?$/.test(element) && SHOWN.test(risk);
  return !mayDownload || ((siblings) => siblings('download') === undefined);
};

/** A guard that holds on some elements, and on custom ones, which may pass the value on to those. */
function onlyOn(elements: RegExp, guard: Guard): Guard {
  return (value, element) =>
    (elements.test(element) || element.includes('-')) && guard(value, element);
}

const guardOpened: Guard = (url) => isUnsafeAs(OPENED, url);
const guardShown: Guard = (url) => isUnsafeAs(SHOWN, url);

/** For `srcset` and `ping`, whose URLs follow a comma or white space. */
const guardList: Guard = (list) =>
  list.includes(':') && list.split(/[\s,]+/).some((url) => isUnsafeAs(SHOWN, `${url},`));

/** An SVG animation writes its values into the attribute that it names. */
const guardAnimation: Guard = (values, element) =>
  /^(?:set|animate)$/.test(element) &&
  values.split(';').some((url) => isUnsafeUrl(`${url},`)) &&
  ((siblings) => /href|src|^\s*on|^(?:undefined|true|)$/i.test(`${siblings('attributeName')}`));

/** What a `meta` says is a refresh unless it has another purpose, and none of `http-equiv`'s. */
const guardRefresh: Guard = (content, element) => {
  const first = charCodeAt.call(content, 0);
  if (first > 57 && first < 128) return false;
  const delay =
    element === 'meta' && /^\s*[\d.]+(?=[;,\s])\s*(?:[;,]\s*)?(?:url\s*=\s*)?['"]?/i.exec(content);
  if (!delay || !isUnsafeAs(OPENED, content.slice(delay[0].length))) return false;
  return (siblings) => {
    const pragma = siblings('http-equiv');
    if (pragma !== undefined) return /refresh/i.test(`${pragma}`);
    return (siblings('name') ?? siblings('property') ?? siblings('itemprop')) === undefined;
  };
};

/** The guard for an attribute's name, in lower case. */
export function guardFor(key: string): Guard | undefined {
  if (/(?:^|:)(?:href|src)$/.test(key)) return guardAddress;
  if (key === 'xml:base') return (url) => isUnsafeAs(RUN, url);
  if (/^(?:form)?action$/.test(key)) return onlyOn(/^(?:form|button|input|isindex)$/, guardOpened);
  if (key === 'cite') return onlyOn(/^(?:blockquote|q|ins|del)$/, guardOpened);
  if (key === 'poster') return onlyOn(/^video$/, guardShown);
  if (key === 'background') return onlyOn(/^(?:body|t(?:able|head|body|foot|[rdh]))$/, guardShown);
  if (/^(?:(?:image)?srcset|ping)$/.test(key))
    return onlyOn(/^(?:img|source|link|a|area)$/, guardList);
  if (/^(?:to|from|by|values)$/.test(key)) return guardAnimation;
  if (/^(?:data|codebase)$/.test(key))
    return (url, element) => element === 'object' && isUnsafeAs(OPENED, url);
  return key === 'content' ? guardRefresh : undefined;
}
