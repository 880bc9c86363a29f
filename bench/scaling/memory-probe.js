// Renders one large page and prints its memory use as JSON. It needs a process of its own, because
// peak resident size never falls. Usage: node --expose-gc memory-probe.js CARD_COUNT
import { setTimeout as pause } from 'node:timers/promises';
import { renderBytes } from 'caribou';
import { seededRandom } from '../data/random.js';
import { catalogue } from '../data/records.js';
import { cards } from '../engines/caribou/pages.js';

async function usageAfterCollection() {
  // Array buffers are freed on another thread, some time after the collection that found them dead.
  for (let pass = 0; pass < 3; pass++) {
    await pause(20);
    globalThis.gc();
  }
  const { rss, heapUsed, external } = process.memoryUsage();
  return { resident: rss, live: heapUsed + external };
}

function renderAndDiscard(input) {
  return renderBytes(() => cards(input)).length;
}

// A few products are repeated: making them all would set a peak of its own and hide the render's.
const { title, products } = catalogue(seededRandom(1), 1000);
const largeInput = {
  title,
  products: Array.from(
    { length: Number(process.argv[2]) },
    (_, index) => products[index % products.length],
  ),
};

const before = await usageAfterCollection();
const outputBytes = renderAndDiscard(largeInput);
const peakResident = process.resourceUsage().maxRSS * 1024;
const after = await usageAfterCollection();

console.log(
  JSON.stringify({
    outputBytes,
    peakGrowth: peakResident - before.resident,
    liveGrowth: after.live - before.live,
    residentGrowth: after.resident - before.resident,
  }),
);
