import { formatEnvironment } from '../lib/environment.js';
import { formatNumber, formatTable } from '../lib/table.js';

const TITLES = { bytes: 'Data to UTF-8 bytes', string: 'Data to a flat string' };

function formatMicroseconds(time) {
  if (time < 10) return formatNumber(time, 2);
  return formatNumber(time, time < 1000 ? 1 : 0);
}

/** One table a group, since the groups have different peers. */
function timeTables(times, groups, outputBytes) {
  return [...new Set(Object.values(groups))].map((group) => {
    const names = Object.keys(times).filter((name) => groups[name] === group);
    const row = (engine) => [
      engine,
      ...names.map((name) => formatMicroseconds(times[name][engine].median)),
    ];
    return formatTable([
      [`${group}, µs a page`, ...names],
      ['(size, kB)', ...names.map((name) => formatNumber(outputBytes[name] / 1000, 1))],
      ...Object.keys(times[names[0]]).map(row),
    ]);
  });
}

function ratioTable({ workloads, againstPug, means }, ours) {
  const row = (label, { peer = '', ratios }) => [
    label,
    peer,
    ...ours.map((engine) => `${formatNumber(ratios[engine], 2)}×`),
  ];
  return formatTable([
    ['speed ratio', 'peer', ...ours],
    ...workloads.map((workload) => row(workload.name, workload)),
    ...againstPug.map((workload) => row(`${workload.name} against pug`, workload)),
    ...means.map((mean) => row(`geometric mean: ${mean.name}`, mean)),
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

export function formatReport({ environment, timing, ours, groups, outputBytes, measures }) {
  const blocks = [formatEnvironment(environment)];
  for (const [measure, { times, comparison }] of Object.entries(measures)) {
    blocks.push(
      `## ${TITLES[measure]}`,
      `Medians of ${timing.rounds} rounds (${timing.largePageRounds} for a page over 1 MB). ` +
        `Typical interquartile range: ${formatSpread(times)}.`,
      ...timeTables(times, groups, outputBytes),
    );
    if (comparison) {
      blocks.push(
        "The fastest peer's time over ours: above 1, ours is faster.",
        ratioTable(comparison, ours),
      );
    }
  }
  return blocks.join('\n\n');
}
