// Values as JSON, for a script.
import { losslessJson } from '../core/json.ts';

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** JSON that no HTML or XML parser finds anything in. */
export function toJson(value: unknown, subject: string): string {
  return losslessJson(value, subject).replace(/[<>&\u2028\u2029\ufffe\uffff]/g, unicodeEscape);
}

/**
 * Spells the inside of a JSON string so that it ends no string, template, comment or regular
 * expression. If its opening quote ends a string, what follows is a syntax error, and nothing runs.
 */
function inertText(inside: string): string {
  const text = inside.replace(/['`$/*[\]]/g, unicodeEscape);
  const couldContinue = /^\s*(?:in|[!-/:-@^{-~])/.test(text);
  return couldContinue ? unicodeEscape(text) + text.slice(1) : text;
}

/** JSON as code that cannot run, wherever in a script it stands. */
export function toInertCode(value: unknown, subject: string): string {
  // With its escaped quotes and backslashes respelt, each quote that is left starts or ends a string.
  const pieces = toJson(value, subject)
    .replace(/\\[\\"]/g, (pair) => unicodeEscape(pair[1] as string))
    .split('"');
  return pieces
    .map((piece, index) => {
      if (index % 2 === 0) return piece;
      const text = `"${inertText(piece)}"`;
      // In code, unlike JSON, this key would set the object's prototype.
      return piece === '__proto__' && pieces[index + 1]?.[0] === ':' ? `[${text}]` : text;
    })
    .join('');
}
