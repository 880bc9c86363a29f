import { CAUTIOUS, FOREIGN, SCRIPT, XML } from '../state.ts';
import { TEXT, XML_TEXT } from '../tape/escape.ts';
import { writeEscaped, writeVerbatim } from '../tape/tape.ts';

function hex(character: string): string {
  return character.charCodeAt(0).toString(16);
}

/** An escaped letter means the same in a string, a regular expression, an identifier and JSON. */
function sealScript(code: string, mode: number): string {
  const tag = mode & CAUTIOUS ? /(<\/?)(s(?=cript)|n(?=oscript))/gi : /(<\/?)(s(?=cript))/gi;
  return code.replace(tag, (_, before, letter) => `${before}\\u00${hex(letter)}`);
}

/** CSS reads an escaped character as itself. Where the parser is in doubt, no tag may start. */
function sealStyle(css: string, mode: number): string {
  const sealed = css.replace(/<(?=\/style)/gi, '<\\');
  return mode & CAUTIOUS
    ? sealed.replace(/<([a-z/!?])/gi, (_, next) => `<\\${hex(next)} `)
    : sealed;
}

export function sealRawText(text: string, mode: number): string {
  if (!text.includes('<')) return text;
  return mode & SCRIPT ? sealScript(text, mode) : sealStyle(text, mode);
}

/** Writes the whole content of a `script` or `style` so that it cannot close its element. */
export function writeRawText(text: string, mode: number): void {
  if (mode & (XML | FOREIGN)) writeEscaped(text, mode & XML ? XML_TEXT : TEXT);
  else writeVerbatim(sealRawText(text, mode));
}

/** What XML allows nowhere, not even as an entity. */
export function withoutForbiddenXml(text: string): string {
  return text.replace(/[^\t\n\r -\ufffd]/g, '\ufffd');
}

/** Changes only what would end the comment, or an element around it that is read as text. */
export function sealComment(text: string, mode: number): string {
  const forXml = mode & XML ? withoutForbiddenXml(text).replace(/-(?=-|$)/g, '- ') : text;
  // Captured XML may yet be printed in HTML.
  if (mode & XML && !(mode & CAUTIOUS)) return forXml;
  const sealed = forXml.replace(/(^-?|--!?)>/g, '$1&gt;');
  return mode & CAUTIOUS ? sealed.replaceAll('</', '&lt;/') : sealed;
}
