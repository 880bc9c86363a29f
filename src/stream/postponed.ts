import { offset } from '../core/output/buffer.ts';
import { decode } from '../core/output/decode.ts';
import { editsFrom } from '../core/output/edits.ts';
import { out } from '../core/state.ts';
import { Wait } from './defer.ts';
import {
  concat,
  dropHoles,
  holeOf,
  isBytes,
  isWait,
  type Part,
  placeHole,
  sizeOf,
  writeParts,
} from './parts.ts';
import { openHoles, Place, type SessionWaits, takeHeld } from './place.ts';
import { guardNewline, readAllButLate } from './reader.ts';
import type { Session } from './session.ts';

/** Output that has to be whole before it can be finished: groomed, sealed or cached. */
class Postponed extends Wait {
  readonly #parts: Part[];
  readonly #finish: (parts: Part[]) => void;

  constructor(place: Place, parts: Part[], finish: (parts: Part[]) => void) {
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
    const read = await readAllButLate(session, parts);
    session.release(sizeOf(read));
    return () => () => this.#finish(read);
  }
}

/** If the output from `start` on holds a wait, removes it, to `finish` once all its data has come. */
export function postponeParts(
  session: Session,
  start: number,
  finish: (parts: Part[]) => void,
): boolean {
  if (!editsFrom(start).some((edit) => isWait(holeOf(edit)))) return false;
  const place = new Place(session);
  placeHole(new Postponed(place, takeHeld(session, start), finish));
  return true;
}

export function waitsOf(session: Session): SessionWaits {
  return {
    session,
    postpone: (start, finish) =>
      postponeParts(session, start, (parts) => {
        if (parts.every(isBytes)) return finish(decode(concat(parts)));
        const again = offset();
        writeParts(parts);
        out.scope.whole.postpone(again, finish);
      }) || out.scope.whole.postpone(start, finish),
    guardNewline,
  };
}
