// Times Caribou and its peers on the same pages, from data to bytes and from data to a string.
import { writeFileSync } from 'node:fs';
import { readOptions } from './compare/options.js';
import { loadRenderer } from './compare/renderers.js';
import { formatReport } from './compare/report.js';
import { compareWithPeers } from './compare/summary.js';
import { verify } from './compare/verify.js';
import { engines as allEngines } from './engines/index.js';
import { readEnvironment } from './lib/environment.js';
import { flatten } from './lib/flatten.js';
import { interleave, runFor } from './lib/interleave.js';

// Peers read this as they load, which is after this line: all are imported dynamically.
process.env.NODE_ENV = 'production';

const { engines, workloads, measureNames, timing, jsonFile } = readOptions();
const referenceEngine = allEngines.find((engine) => engine.isOurs);

const LARGE_PAGE_BYTES = 1_000_000;
const LONGEST_TASK_WARM_UP_MS = 300;

const MEASURES = {
  bytes: ({ toBytes }) => toBytes,
  string:
    ({ toText }) =>
    (input) =>
      flatten(toText(input)),
};

function cycleThrough(inputs, renderOne) {
  let next = 0;
  return () => renderOne(inputs[next++ % inputs.length]);
}

async function prepare({ makeInputs, ...description }) {
  const inputs = makeInputs();
  const workload = { ...description, inputs };
  const reference = await loadRenderer(referenceEngine, workload);
  const renderers = [];
  for (const engine of engines) {
    if (engine.groups.includes(workload.group))
      renderers.push(await loadRenderer(engine, workload));
  }
  verify(workload, renderers, reference);
  const totalBytes = inputs.reduce((sum, input) => sum + reference.toBytes(input).length, 0);
  return { ...workload, renderers, outputBytes: Math.round(totalBytes / inputs.length) };
}

function byName(items, valueFor) {
  return Object.fromEntries(items.map((item) => [item.name, valueFor(item)]));
}

function tasksFor({ renderers, inputs }, measure) {
  return byName(renderers, (renderer) => cycleThrough(inputs, MEASURES[measure](renderer)));
}

console.error('Checking that every engine gives the same tree...');
const prepared = [];
for (const workload of workloads) prepared.push(await prepare(workload));

// Every engine meets every page before any is timed, so the order of workloads favours none.
console.error('Warming up...');
const allTasks = prepared.flatMap((workload) =>
  measureNames.flatMap((measure) => Object.values(tasksFor(workload, measure))),
);
const taskWarmUpMs = Math.min(timing.warmUpMs / allTasks.length, LONGEST_TASK_WARM_UP_MS);
for (const task of allTasks) runFor(task, taskWarmUpMs);

const sides = {
  ours: engines.filter((engine) => engine.isOurs).map((engine) => engine.name),
  peers: engines.filter((engine) => !engine.isOurs).map((engine) => engine.name),
};

const groups = byName(prepared, (workload) => workload.group);

const measures = {};
for (const measure of measureNames) {
  console.error(`Timing data to ${measure}...`);
  const times = byName(prepared, (workload) =>
    interleave(tasksFor(workload, measure), {
      rounds: workload.outputBytes > LARGE_PAGE_BYTES ? timing.largePageRounds : timing.rounds,
      turnMs: timing.turnMs,
      untimedCalls: timing.untimedCalls,
      warmUpMs: 0,
    }),
  );
  measures[measure] = { times, comparison: compareWithPeers(times, groups, sides) };
}

const results = {
  environment: readEnvironment(engines.flatMap((engine) => engine.packages)),
  timing,
  ...sides,
  groups,
  outputBytes: byName(prepared, (workload) => workload.outputBytes),
  encoders: byName(prepared, ({ renderers }) => byName(renderers, ({ encoder }) => encoder)),
  measures,
};

console.log(`\n${formatReport(results)}`);
if (jsonFile) writeFileSync(jsonFile, `${JSON.stringify(results, null, 2)}\n`);
