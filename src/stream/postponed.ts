import { decode } from '../core/output/decode.ts';
import { editsFrom } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import { Wait } from './defer.ts';
import { dropHoles, holeOf, type Part, placeHole, sizeOf } from './parts.ts';
import { openHoles, Place, type SessionWaits, takeHeld } from './place.ts';
import { NEWLINE_GUARD, readAll } from './reader.ts';
import type { Session } from './session.ts';

/** Output that has to be whole before it can be finished: groomed, sealed or cached. */
class Postponed extends Wait {
  readonly #parts: Part[];
  readonly #finish: (html: string) => void;

  constructor(place: Place, parts: Part[], finish: (html: string) => void) {
    super(place);
    this.#parts = parts;
    this.#finish = finish;
  }

  drop(): void {
    this.place.session.release(sizeOf(this.#parts));
    dropHoles(this.#parts);
  }

  protected async load(): Promise<() => unknown> {
    const { session } = this.place;
    const parts = openHoles(this.#parts.splice(0), this.place.position);
    const { bytes, held } = await readAll(session, parts);
    session.release(held);
    return () => () => this.#finish(decode(bytes));
  }
}

export function waitsOf(session: Session): SessionWaits {
  return {
    session,
    postpone(start, finish) {
      if (!editsFrom(start).some(holeOf)) return false;
      const place = new Place(session);
      placeHole(new Postponed(place, takeHeld(session, start), finish));
      return true;
    },
    guardNewline(contentStart) {
      if (!out.scope.search)
        placeHole(NEWLINE_GUARD, { start: contentStart - 1, end: contentStart });
    },
  };
}
