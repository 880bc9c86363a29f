// What compiled templates import. A change to what any of these takes or does needs a new format.
import { joinTokens } from '../attributes/tokens.ts';
import { out } from '../state.ts';
import { ATTRIBUTE, TEXT } from '../tape/escape.ts';
import { type Place, Site } from '../tape/site.ts';
import { AttributeSite, type Pen, TAPE_PEN } from './pen.ts';
import { RulesPen } from './rules-pen.ts';

export { isOrdinaryValue, isOrdinaryWord } from '../attributes/declarations.ts';
export { PRINTED } from '../markup.ts';
export { printedSize } from '../tape/tape.ts';
export { stateOfInput, stateOfOption } from './controls/compiled.ts';
export { elementNamed, modeWithin } from './elements.ts';
export { asElement } from './jsx-mark.ts';

// Local constants, unlike imports, are folded into optimised code.
const state = out;
const tapePen = TAPE_PEN;
const NINE = 57;

function placed(site: Site, places: Place[]): Site {
  site.places = places;
  return site;
}

export function markup(html: string, ...places: Place[]): Site {
  return placed(new Site(html), places);
}

export function aroundText(before: string, after: string, ...places: Place[]): Site {
  return placed(new Site(before, after, TEXT), places);
}

export function aroundPiece(before: string, after: string, ...places: Place[]): Site {
  return placed(new Site(before, after, ATTRIBUTE), places);
}

export function aroundValue(
  local: string,
  before: string,
  after: string,
  ...places: Place[]
): AttributeSite {
  const attribute = new AttributeSite(local, before, after);
  placed(attribute.site, places);
  return attribute;
}

/** Whether a tree of this depth can go on the tape as it is. In `unusualModes` it cannot. */
export function fits(unusualModes: number, depth: number): boolean {
  return !(state.mode & unusualModes) && state.room >= depth;
}

export function begin(unusualModes: number, depth: number): Pen {
  return !(state.mode & unusualModes) && state.room >= depth ? tapePen : new RulesPen();
}

/** One `${…}` of a template literal, converted when the literal would. A number needs no string. */
export function piece(value: unknown): string | number {
  return typeof value === 'number' ? value : `${value}`;
}

/** An item of a class list that already has one. */
export function laterClass(item: unknown): string {
  const text = item === false ? '' : joinTokens(item, 'class');
  return text && ` ${text}`;
}

/** Whether spreading an object among `names` would replace one of them, or come before them. */
export function clashes(spread: object, names: readonly string[]): boolean {
  for (const name in spread) {
    if (name.charCodeAt(0) <= NINE) return true;
    for (let index = 0; index < names.length; index++) if (names[index] === name) return true;
  }
  return false;
}
