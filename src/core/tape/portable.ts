// Captured markup was escaped for one kind of parser. This says where another would misread it.

import { fail } from '../errors.ts';
import { Captured } from '../markup.ts';
import { isVoidName } from '../names.ts';
import { FOREIGN, XML } from '../state.ts';

const TOKEN = /<(?:!--|!\[CDATA\[|(\/?)([^\s<>/!?]+)([^<>]*)>)/g;

/** The text from the end of a token up to `end`. */
function textAfter(html: string, token: RegExpExecArray, end: string): string {
  const from = token.index + token[0].length;
  const to = html.indexOf(end, from);
  return html.slice(from, to < 0 ? undefined : to);
}

function misreadByHtml(html: string, isForeign: boolean): string | undefined {
  let foreignDepth = +isForeign;
  const tokens = new RegExp(TOKEN);
  for (let token = tokens.exec(html); token; token = tokens.exec(html)) {
    const [whole, slash, name, rest] = token;
    if (whole === '<!--') tokens.lastIndex += textAfter(html, token, '-->').length;
    if (whole === '<![CDATA[') return 'a CDATA section';
    if (!name) continue;
    const isEmpty = rest?.endsWith('/');
    if (/^(?:svg|math)$/i.test(name)) foreignDepth += slash ? -1 : +!isEmpty;
    else if (foreignDepth > 0 || slash) continue;
    else if (isEmpty && !isVoidName(name)) return `<${name} />`;
    else if (/^(?:script|style)$/i.test(name) && textAfter(html, token, '<').includes('&'))
      return `the text of <${name}>`;
  }
  return undefined;
}

function misreadByXml(html: string): string | undefined {
  if (/[^\t\n\r -\ufffd]/.test(html)) return 'a control character';
  const tokens = new RegExp(TOKEN);
  for (let token = tokens.exec(html); token; token = tokens.exec(html)) {
    const [whole, slash, name, rest = ''] = token;
    const isComment = whole === '<!--';
    if (!isComment && (!name || slash)) continue;
    if (name && !rest.endsWith('/') && isVoidName(name)) return `<${name}>`;
    if (/[^\s/]/.test(rest.replace(/ [^ =]+="[^"]*"/g, ''))) return `a bare attribute of <${name}>`;
    if (!isComment && !/^(?:script|style)$/i.test(name ?? '')) continue;
    const text = textAfter(html, token, isComment ? '-->' : `</${name}>`);
    if (isComment ? /--|-$/.test(text) : /[<&]|]]>/.test(text))
      return isComment ? 'a comment with two hyphens' : `the text of <${name}>`;
    tokens.lastIndex += text.length;
  }
  return undefined;
}

/** Refuses captured markup that would mean something else in the mode `here`. */
export function requirePortable(markup: unknown, here: number): void {
  if (!(markup instanceof Captured) || !((markup.mode ^ here) & (XML | FOREIGN))) return;
  const wasEscaped = markup.mode & (XML | FOREIGN);
  const html = String(markup);
  const problem =
    here & XML
      ? !(markup.mode & XML) && misreadByXml(html)
      : wasEscaped && misreadByHtml(html, !!(here & FOREIGN));
  if (!problem) return;
  const [made, read] = [markup.mode, here].map((mode) =>
    mode & XML ? 'XML' : mode & FOREIGN ? 'SVG or MathML' : 'HTML',
  );
  fail(
    'INVALID_CONTENT',
    `This markup was captured as ${made}, and ${read} would misread ${problem} in it. Capture it where it is printed, or pass a block.`,
  );
}
