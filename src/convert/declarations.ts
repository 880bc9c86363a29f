// Caribou writes UTF-8, so any other declared encoding would garble the page.
import { attributeOf, forEachElement, type HtmlNode } from './tree.ts';

/** Each has what comes before the encoding's name, and the name. */
const XML_ENCODING = /^(\s*<\?xml\s[^<>]*?\bencoding\s*=\s*["'])([\w.:-]+)/;
const CONTENT_TYPE = /(charset\s*=\s*["']?)([\w.:-]+)/i;
const CHARSET = /()([\w.:-]+)/;

/** Makes every declaration say UTF-8, and says whether one did not. */
export function declareUtf8(nodes: readonly HtmlNode[]): boolean {
  let isChanged = false;
  const redeclare = (text: string, pattern: RegExp): string =>
    text.replace(pattern, (whole, before: string, name: string) => {
      if (/^utf-?8$/i.test(name)) return whole;
      isChanged = true;
      return `${before}utf-8`;
    });
  for (const node of nodes) {
    if (node.kind === 'verbatim') node.text = redeclare(node.text, XML_ENCODING);
  }
  forEachElement(nodes, (node) => {
    if (node.name !== 'meta') return;
    const isContentType = /^content-type$/i.test(attributeOf(node, 'http-equiv') ?? '');
    for (const each of node.attributes) {
      if (each.name === 'charset') each.value = redeclare(each.value, CHARSET);
      else if (isContentType && each.name === 'content')
        each.value = redeclare(each.value, CONTENT_TYPE);
    }
  });
  return isChanged;
}
