export const UNSAFE_URL: string = 'about:invalid#unsafe-url';

// SVG, and any other XML type, can run script when opened.
const UNSAFE_SCHEME =
  /^[\0- ]*(?:(?:java|vb|live)script:|data:(?! *(?:image\/(?:a?png|gif|p?jpe?g|jxl|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)|(?:audio|video)\/[\w.-]+|text\/vtt) *[;,]))/i;

/** Whether the first character settles it: only j, v, l, d or a control can start an unsafe scheme. */
export function startsSafely(url: string): boolean {
  const first = String.prototype.charCodeAt.call(url, 0);
  const lower = first | 32;
  return first > 32 && lower !== 106 && lower !== 118 && lower !== 108 && lower !== 100;
}

/** Reads the scheme as the URL standard does: past leading controls, and ignoring tabs and newlines. */
export function isUnsafeUrl(url: string): boolean {
  return !startsSafely(url) && UNSAFE_SCHEME.test(url.replace(/[\t\n\r]/g, ''));
}

/** For `srcset` and `ping`, whose URLs follow a comma or white space. */
export function hasUnsafeUrl(list: string): boolean {
  return list.split(/[\s,]+/).some((url) => isUnsafeUrl(`${url},`));
}

/** For the values of an SVG animation, which can be written into a link. */
export function animatesUnsafely(values: string): boolean {
  return values.split(';').some((url) => isUnsafeUrl(`${url};`));
}

/** For the `content` of `<meta http-equiv="refresh">`. */
export function redirectsUnsafely(content: string): boolean {
  const delay = /^\s*[\d.]+(?=[;,\s])\s*[;,]?\s*(?:url\s*=\s*)?['"]?/i.exec(content);
  return !!delay && isUnsafeUrl(content.slice(delay[0].length));
}
