// The escaping rules. Under each of them, NUL and a lone surrogate become U+FFFD.
export const VERBATIM: number = 0;
export const TEXT: number = 1;
export const ATTRIBUTE: number = 2;
export const XML_TEXT: number = 3;
export const XML_ATTRIBUTE: number = 4;

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** By rule, what it replaces. A surrogate is here only to be looked at. */
const SPECIAL: readonly RegExp[] = [
  /[\0\ud800-\udfff]/,
  /[\0&<>\ud800-\udfff]/,
  /[\0"&<>\ud800-\udfff]/,
  /[^\t\n -%'-;=?-\ud7ff\ue000-\ufffd]/,
  /[^ !#-%'-;=?-\ud7ff\ue000-\ufffd]/,
];

/** By rule and then by code below 64: what takes a character's place, if anything does. */
export const REPLACEMENTS: readonly (readonly (string | undefined)[])[] =
  /* @__PURE__ */ SPECIAL.map((special) =>
    Array.from({ length: 64 }, (_, code) => {
      const character = String.fromCharCode(code);
      return special.test(character) ? (ENTITIES[character] ?? '\ufffd') : undefined;
    }),
  );

// V8 has many kinds of string. Once it has seen five, `text.charCodeAt` is a look-up on each use.
const { charCodeAt } = String.prototype;

export function escaped(text: string, rule: number): string {
  return (SPECIAL[rule] as RegExp).test(text) ? replaced(text, rule) : text;
}

function replaced(text: string, rule: number): string {
  const replacements = REPLACEMENTS[rule] as (string | undefined)[];
  let done = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = charCodeAt.call(text, index);
    let replacement = code < 64 ? replacements[code] : undefined;
    if (code >= 0xd800) {
      const isPair = code < 0xdc00 && (charCodeAt.call(text, index + 1) & 0xfc00) === 0xdc00;
      if (isPair) index++;
      else if (code < 0xe000 || (code > 0xfffd && rule >= XML_TEXT)) replacement = '\ufffd';
    }
    if (replacement === undefined) continue;
    done += text.slice(copied, index) + replacement;
    copied = index + 1;
  }
  return done + text.slice(copied);
}

/** Reverses the rules, for text that they wrote. */
export function unescapeOwn(text: string): string {
  if (!text.includes('&')) return text;
  const replacements = REPLACEMENTS[XML_ATTRIBUTE] as string[];
  return text.replace(/&[#\w]+;/g, (entity) => String.fromCharCode(replacements.indexOf(entity)));
}
