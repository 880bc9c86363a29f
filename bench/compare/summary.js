function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function mapValues(object, change) {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, change(value, key)]),
  );
}

/**
 * From `times[workload][engine]`, each workload's fastest peer and our ratios to it, and their
 * geometric means. A ratio is the peer's time over ours, so above 1 ours is faster.
 */
export function compareWithPeers(times, groups, { ours, peers }) {
  const ratiosTo = (peer, byEngine) =>
    Object.fromEntries(
      ours.map((engine) => [engine, byEngine[peer].median / byEngine[engine].median]),
    );

  const workloads = Object.entries(times).flatMap(([name, byEngine]) => {
    const [peer] = peers
      .filter((each) => each in byEngine)
      .sort((a, b) => byEngine[a].median - byEngine[b].median);
    return peer ? [{ name, group: groups[name], peer, ratios: ratiosTo(peer, byEngine) }] : [];
  });
  if (ours.length === 0 || workloads.length === 0) return null;

  const inGroup = (group) => workloads.filter((workload) => workload.group === group);
  const againstPug = inGroup('views')
    .filter(({ name }) => 'pug' in times[name])
    .map(({ name }) => ({ name, peer: 'pug', ratios: ratiosTo('pug', times[name]) }));

  const sets = [
    ...[...new Set(Object.values(groups))].map((group) => [group, inGroup(group)]),
    ['views against pug', againstPug],
    ['all', workloads],
  ];
  const means = sets
    .filter(([, rows]) => rows.length > 0)
    .map(([name, rows]) => ({
      name,
      ratios: mapValues(rows[0].ratios, (_, engine) =>
        geometricMean(rows.map(({ ratios }) => ratios[engine])),
      ),
    }));
  return { workloads, againstPug, means };
}
