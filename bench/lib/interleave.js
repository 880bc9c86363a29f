// Times tasks against each other in short alternating turns, so that a noisy neighbour or a change
// of clock speed falls on all of them alike. A task is a synchronous function of no arguments.

// A result that is stored cannot be optimised away.
const sink = { result: undefined };

/** Calls `task` for at least `ms` milliseconds and returns the milliseconds one call took. */
export function runFor(task, ms) {
  const start = performance.now();
  let calls = 0;
  let elapsed = 0;
  do {
    // Growing batches keep the clock out of the figure and overshoot by an eighth at most.
    const batch = 1 + (calls >> 3);
    for (let call = 0; call < batch; call++) sink.result = task();
    calls += batch;
    elapsed = performance.now() - start;
  } while (elapsed < ms);
  sink.result = undefined;
  return elapsed / calls;
}

/**
 * Rotates the order 0, 1, n-1, 2, n-2... and reverses it on every other lap (a Williams design).
 * With a plain rotation, each task would always collect the garbage of the same predecessor.
 */
function turnOrder(count, round) {
  const order = Array.from({ length: count }, (_, turn) => {
    const offset = turn % 2 === 1 ? (turn + 1) / 2 : count - turn / 2;
    return (round + offset) % count;
  });
  return Math.floor(round / count) % 2 === 1 ? order.reverse() : order;
}

function quantile(sorted, fraction) {
  const position = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  return {
    median: quantile(sorted, 0.5),
    lowerQuartile: quantile(sorted, 0.25),
    upperQuartile: quantile(sorted, 0.75),
  };
}

/**
 * Takes `{ name: task }` and returns `{ name: { median, lowerQuartile, upperQuartile } }`, in
 * microseconds a call over the rounds. Each turn opens with `untimedCalls` calls, which take the
 * cold caches and the garbage that the previous task left.
 */
export function interleave(
  tasks,
  { rounds = 21, turnMs = 15, warmUpMs = 100, untimedCalls = 1 } = {},
) {
  const entries = Object.entries(tasks).map(([name, task]) => ({ name, task, samples: [] }));
  if (warmUpMs > 0) for (const { task } of entries) runFor(task, warmUpMs);
  for (let round = 0; round < rounds; round++) {
    for (const index of turnOrder(entries.length, round)) {
      const { task, samples } = entries[index];
      for (let call = 0; call < untimedCalls; call++) task();
      samples.push(runFor(task, turnMs) * 1000);
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, summarise(samples)]));
}
