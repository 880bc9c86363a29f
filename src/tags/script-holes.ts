// Fills the holes of javascript`…`.
import { fail } from '../core/errors.ts';
import { toInertCode } from './script-data.ts';
import { describeMisplaced, misplacedKind } from './script-misplaced.ts';
import { asTyped, type CodePlace, type Place, placesBetween } from './script-places.ts';

interface Script {
  readonly pieces: readonly string[];
  readonly places: readonly Place[];
}

const scripts = /* @__PURE__ */ new WeakMap<TemplateStringsArray, Script>();

function scriptOf(strings: TemplateStringsArray): Script {
  let script = scripts.get(strings);
  if (!script) {
    const pieces = strings.raw.map(asTyped);
    script = { pieces, places: placesBetween(pieces) };
    // An array that was made by hand may change.
    if (Object.isFrozen(strings.raw)) scripts.set(strings, script);
  }
  return script;
}

function needsParentheses(json: string, { kind, next }: CodePlace, after: string): boolean {
  if (json[0] === '{') return kind === 'statement' || kind === 'arrowBody';
  // These bind more tightly than a minus sign.
  if (json[0] === '-') return ['**', '.', '?.', '['].includes(next);
  return after[0] === '.' && /^\d+$/.test(json);
}

/** Adds only what it takes for the JSON to be read as one value. */
function fitted(json: string, place: CodePlace, before: string, after: string): string {
  if (place.kind === 'key') return json[0] === '-' || json === '"__proto__"' ? `[${json}]` : json;
  let code = needsParentheses(json, place, after) ? `(${json})` : json;
  if (place.isAfterOpenStatement && /^[([-]/.test(code)) code = `;${code}`;
  if (/^(?:--|\w\w)$/.test(before.slice(-1) + code[0])) code = ` ${code}`;
  return /^\w\w$/.test(code.slice(-1) + after.slice(0, 1)) ? `${code} ` : code;
}

function fill(script: Script, index: number, value: unknown): string {
  const { pieces } = script;
  const place = script.places[index] as Place;
  const json = toInertCode(value, `hole ${index + 1} of javascript\`\``);
  const kind = misplacedKind(place, json[0] === '{');
  if (kind) fail('INVALID_CONTENT', describeMisplaced(kind, pieces, index));
  return fitted(json, place as CodePlace, pieces[index] ?? '', pieces[index + 1] ?? '');
}

/** The code of a tagged template, as it was typed, with each value in it as JSON. */
export function withValues(strings: TemplateStringsArray, values: readonly unknown[]): string {
  const script = scriptOf(strings);
  const count = Math.min(values.length, script.places.length);
  return script.pieces
    .map((code, index) => (index < count ? code + fill(script, index, values[index]) : code))
    .join('');
}
