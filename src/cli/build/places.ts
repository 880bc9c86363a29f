// Writes into a built module what its errors need to name a template's line with no source map.
import { placeAt } from '../../syntax/location.ts';

/** Code for the places, until the module's lines are known. */
export const PLACES_CODE = '"the places of errors"';

/** Keeps to one line, so that no place in `map` moves. */
export function withPlaces(code: string, map: string, nameOf: (source: string) => string): string {
  const at = code.lastIndexOf(PLACES_CODE);
  const { line } = placeAt({ file: '', text: code }, at);
  const { sources, mappings }: { sources: string[]; mappings: string } = JSON.parse(map);
  // The module's own frame is no place to send anyone.
  const names = sources.map((source) => (source.endsWith('<stdin>') ? '' : nameOf(source)));
  const places = `{ probe: () => new Error(), line: ${line}, sources: ${JSON.stringify(names)}, mappings: "${mappings}" }`;
  return code.slice(0, at) + places + code.slice(at + PLACES_CODE.length);
}
