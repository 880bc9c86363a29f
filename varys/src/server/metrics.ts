// The Prometheus text format, for this host's latest results. A scrape runs no check.
import { type CheckStanding, standingsOf } from '../fleet/standing.ts';
import { EXIT_STATUS, figuresOf, isFailure, outranks, type Result } from '../result.ts';
import { VERSION } from '../version.ts';
import type { Workspace } from '../workspace.ts';

type Sample = readonly [labels: Readonly<Record<string, string>>, value: number];

function family(name: string, help: string, samples: readonly Sample[]): string {
  const quoted = (text: string): string =>
    `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  // Two samples with the same labels would fail the whole scrape.
  const values = new Map(
    samples.map(([labels, value]) => [
      Object.entries(labels)
        .map(([label, text]) => `${label}=${quoted(text)}`)
        .join(','),
      value,
    ]),
  );
  const lines = [...values].map(
    ([labels, value]) => `varys_${name}${labels && `{${labels}}`} ${value}\n`,
  );
  return lines.length
    ? `# HELP varys_${name} ${help}\n# TYPE varys_${name} gauge\n${lines.join('')}`
    : '';
}

export async function metrics({ store, runner, staleAfter }: Workspace): Promise<string> {
  const stored = await store.latest(runner.host).catch(() => undefined);
  // What this process ran itself is known even when the store is not.
  const latest = new Map<string, Result>();
  for (const result of [...(stored ?? []), ...runner.latest()]) {
    const other = latest.get(result.check);
    if (!other || outranks(result, other)) latest.set(result.check, result);
  }
  const checks = standingsOf([...latest.values()], staleAfter)[0]?.checks ?? [];
  const tested = checks.filter(({ result }) => result.status !== 'collected');
  const each = (
    list: readonly CheckStanding[],
    value: (check: CheckStanding) => number,
  ): Sample[] => list.map((check) => [{ check: check.result.check }, value(check)]);
  const figures = checks.flatMap(({ result }) =>
    figuresOf(result).map(
      ({ name, unit = '', value }): Sample => [{ check: result.check, figure: name, unit }, value],
    ),
  );
  return [
    family('build_info', 'The version of Varys.', [[{ version: VERSION }, 1]]),
    family('store_up', 'Whether the history can be read.', [[{}, stored ? 1 : 0]]),
    family(
      'check_success',
      'Whether the last test passed.',
      each(tested, ({ result }) => Number(!isFailure(result.status))),
    ),
    family(
      'check_status',
      'The last test: 0 passed, 1 warning, 2 failed, 3 could not run.',
      each(tested, ({ result }) => EXIT_STATUS[result.status]),
    ),
    family(
      'check_stale',
      'Whether the last result is overdue.',
      each(checks, ({ standing }) => Number(standing === 'stale')),
    ),
    family(
      'check_last_run_timestamp_seconds',
      'When the last run began.',
      each(checks, ({ result }) => Date.parse(result.timestamp) / 1000),
    ),
    family(
      'check_duration_seconds',
      'How long the last run took.',
      each(checks, ({ result }) => result.duration_ms / 1000),
    ),
    family('check_figure', 'A figure of the last run.', figures),
  ].join('');
}
