// Reports how Caribou's time and memory grow with the page, and what it adds to a bundle.
import { formatEnvironment, readEnvironment } from './lib/environment.js';
import { formatNumber, formatTable } from './lib/table.js';
import { bundleSizes } from './scaling/bundle-size.js';
import { memoryBySize } from './scaling/memory.js';
import { timeBySize } from './scaling/time.js';

const megabytes = (bytes) => formatNumber(bytes / 1e6, 2);

function printSection(title, note, head, rows) {
  console.log(`\n## ${title}\n\n${note}\n\n${formatTable([head, ...rows])}`);
}

console.log(formatEnvironment(readEnvironment(['caribou', 'esbuild'])));

printSection(
  'Memory of one renderBytes',
  'Growth in a fresh process, data excluded. Held is what remains after the page is collected.',
  ['cards', 'page, MB', 'peak RSS, MB', 'peak / page', 'held heap and buffers, MB', 'held RSS, MB'],
  memoryBySize([50_000, 100_000, 200_000]).map((usage) => [
    formatNumber(usage.cardCount),
    megabytes(usage.outputBytes),
    megabytes(usage.peakGrowth),
    `${formatNumber(usage.peakGrowth / usage.outputBytes, 2)}×`,
    megabytes(usage.liveGrowth),
    megabytes(usage.residentGrowth),
  ]),
);

printSection(
  'Time by page size',
  'Time is linear where the time a card stays level.',
  ['cards', 'page, MB', 'bytes, ms', 'bytes, ns a card', 'string, ms', 'string, ns a card'],
  timeBySize([500, 2000, 10_000, 50_000, 200_000]).map((time) => [
    formatNumber(time.cardCount),
    megabytes(time.outputBytes),
    ...[time.toBytes, time.toText].flatMap((microseconds) => [
      formatNumber(microseconds / 1000, 2),
      formatNumber((microseconds * 1000) / time.cardCount),
    ]),
  ]),
);

printSection(
  'Bundle size',
  'Bundled by esbuild, each with ten tags.',
  ['imports', 'minified, bytes', 'gzipped, bytes'],
  bundleSizes().map((size) => [
    size.label,
    formatNumber(size.minified),
    formatNumber(size.gzipped),
  ]),
);
