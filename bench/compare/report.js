import { formatEnvironment } from '../lib/environment.js';
import { formatNumber, formatTable } from '../lib/table.js';

const TITLES = { bytes: 'Data to UTF-8 bytes', string: 'Data to a flat string' };

function formatMicroseconds(time) {
  if (time < 10) return formatNumber(time, 2);
  return formatNumber(time, time < 1000 ? 1 : 0);
}

function sizeTable(outputBytes) {
  const sizes = Object.values(outputBytes).map((bytes) => formatNumber(bytes / 1000, 1));
  return formatTable([
    ['', ...Object.keys(outputBytes)],
    ['page size, kB', ...sizes],
  ]);
}

function timeTable(times, engines) {
  const row = (engine) => [
    engine,
    ...Object.values(times).map((byEngine) => formatMicroseconds(byEngine[engine].median)),
  ];
  return formatTable([['µs a page', ...Object.keys(times)], ...engines.map(row)]);
}

function ratioTable({ fastestPeer, speedRatios }) {
  const row = ([engine, { byWorkload, geometricMean }]) => [
    engine,
    ...[...Object.values(byWorkload), geometricMean].map((ratio) => `${formatNumber(ratio, 2)}×`),
  ];
  return formatTable([
    ['speed ratio', ...Object.keys(fastestPeer), 'geometric mean'],
    ['fastest peer', ...Object.values(fastestPeer), ''],
    ...Object.entries(speedRatios).map(row),
  ]);
}

/** The typical interquartile range, to tell a quiet run from a disturbed one. */
function formatSpread(times) {
  const spreads = Object.values(times)
    .flatMap(Object.values)
    .map(({ median, lowerQuartile, upperQuartile }) => (upperQuartile - lowerQuartile) / median)
    .sort((a, b) => a - b);
  return `${formatNumber(spreads[spreads.length >> 1] * 100, 1)}%`;
}

export function formatReport({ environment, timing, ours, peers, outputBytes, measures }) {
  const blocks = [formatEnvironment(environment), sizeTable(outputBytes)];
  for (const [measure, { times, comparison }] of Object.entries(measures)) {
    blocks.push(
      `## ${TITLES[measure]}`,
      `Medians of ${timing.rounds} rounds (${timing.largePageRounds} for a page over 1 MB). ` +
        `Typical interquartile range: ${formatSpread(times)}.`,
      timeTable(times, [...ours, ...peers]),
    );
    if (comparison) {
      blocks.push(
        "The fastest peer's time over ours: above 1, ours is faster.",
        ratioTable(comparison),
      );
    }
  }
  return blocks.join('\n\n');
}
