import { render, renderBytes } from 'caribou';
import { seededRandom } from '../data/random.js';
import { catalogue } from '../data/records.js';
import { cards } from '../engines/caribou/pages.js';
import { flatten } from '../lib/flatten.js';
import { interleave } from '../lib/interleave.js';

/** Microseconds to bytes and to a string, for a page of each of the given numbers of cards. */
export function timeBySize(cardCounts) {
  // One size at a time, or a small page would pay for collecting a large one.
  return cardCounts.map((cardCount) => {
    const input = catalogue(seededRandom(1), cardCount);
    const page = () => cards(input);
    const { bytes, text } = interleave(
      { bytes: () => renderBytes(page), text: () => flatten(render(page)) },
      { rounds: 5, turnMs: 40, warmUpMs: 200 },
    );
    return {
      cardCount,
      outputBytes: renderBytes(page).length,
      toBytes: bytes.median,
      toText: text.median,
    };
  });
}
