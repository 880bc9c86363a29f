// Where in the user's code an element was printed.
import { fileURLToPath } from 'node:url';
import { describePlace, type Place } from '../syntax/location.ts';
import { bestPlace, callersIn, isUsersOwn } from './caller.ts';
import type { Call } from './calls.ts';

/** Innermost first. A stack is cut short, so those of the tags around it follow. */
function* placesOf(innermost: Call | undefined): Generator<Place, undefined> {
  for (let call = innermost; call; call = call.parent) {
    for (const place of callersIn(call.stack))
      yield place.file.startsWith('file:') ? { ...place, file: fileURLToPath(place.file) } : place;
  }
}

export function placeOf(call: Call | undefined): Place | undefined {
  return bestPlace(placesOf(call));
}

/** Says where `first` is. If one line printed both, it adds the calls at which their ways part. */
export function describeFirst(first: Call | undefined, second: Call): string {
  const [earlier, later] = [first, second].map((call) => {
    const all = [...placesOf(call)];
    return (all.some(isUsersOwn) ? all.filter(isUsersOwn) : all).map((place) =>
      describePlace(place),
    );
  }) as [string[], string[]];
  if (!earlier[0]) return '';
  const parting = earlier.findIndex((place, index) => place !== later[index]);
  const calls =
    parting > 0 && later[parting]
      ? ` It came through the call at ${earlier[parting]}, and this one through the call at ${later[parting]}.`
      : '';
  return ` The first is at ${earlier[0]}.${calls}`;
}
