import { render, renderBytes } from 'caribou';
import { seededRandom } from '../data/random.js';
import { catalogue } from '../data/records.js';
import { cards } from '../engines/caribou/pages.js';
import { flatten } from '../lib/flatten.js';
import { interleave } from '../lib/interleave.js';

/** Microseconds to bytes and to a string, for a page of each of the given numbers of cards. */
export function timeBySize(cardCounts) {
  const { title, products } = catalogue(seededRandom(1), Math.max(...cardCounts));
  const pages = cardCounts.map((count) => {
    const input = { title, products: products.slice(0, count) };
    return () => cards(input);
  });
  const medians = (renderPage) => {
    const tasks = Object.fromEntries(pages.map((page, index) => [index, () => renderPage(page)]));
    const times = interleave(tasks, { rounds: 5, turnMs: 40 });
    return pages.map((_, index) => times[index].median);
  };
  const toBytes = medians(renderBytes);
  const toText = medians((page) => flatten(render(page)));
  return cardCounts.map((cardCount, index) => ({
    cardCount,
    outputBytes: renderBytes(pages[index]).length,
    toBytes: toBytes[index],
    toText: toText[index],
  }));
}
