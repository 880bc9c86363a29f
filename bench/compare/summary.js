function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function mapValues(object, change) {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, change(value, key)]),
  );
}

/**
 * From `times[workload][engine]`, the fastest peer on each workload and how each of our engines
 * compares with it. A ratio is the peer's time over ours, so above 1 ours is faster.
 */
export function compareWithPeers(times, { ours, peers }) {
  if (ours.length === 0 || peers.length === 0) return null;
  const fastestPeer = mapValues(times, (byEngine) =>
    peers.reduce((best, peer) => (byEngine[peer].median < byEngine[best].median ? peer : best)),
  );
  const speedRatios = ours.map((engine) => {
    const byWorkload = mapValues(
      times,
      (byEngine, workload) => byEngine[fastestPeer[workload]].median / byEngine[engine].median,
    );
    return [engine, { byWorkload, geometricMean: geometricMean(Object.values(byWorkload)) }];
  });
  return { fastestPeer, speedRatios: Object.fromEntries(speedRatios) };
}
