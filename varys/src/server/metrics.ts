// The Prometheus text format, for this host's latest results. A scrape runs no check.
import type { Alerts } from '../fleet/alerts.ts';
import { currentStandings } from '../fleet/configured.ts';
import type { Standing } from '../fleet/standing.ts';
import { EXIT_STATUS, figuresOf, isFailure, type Result } from '../result.ts';
import { VERSION } from '../version.ts';
import type { Workspace } from '../workspace.ts';

type Sample = readonly [labels: Readonly<Record<string, string>>, value: number];

interface Ran {
  readonly name: string;
  readonly result: Result;
  readonly standing: Standing;
}

function each<T extends { name: string }>(
  checks: readonly T[],
  value: (check: T) => number,
): Sample[] {
  return checks.map((check) => [{ check: check.name }, value(check)]);
}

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

export async function metrics(workspace: Workspace, alerts: Alerts): Promise<string> {
  const { store, runner } = workspace;
  const stored = await store.latest(runner.host).catch(() => undefined);
  const backlog = await store.backlog().catch(() => undefined);
  const [own] = await currentStandings(workspace, stored, runner.host);
  const current = own?.checks.filter(({ standing }) => standing !== 'retired') ?? [];
  const checks = current.flatMap(({ result, ...check }): Ran[] =>
    result ? [{ ...check, result }] : [],
  );
  const tested = current.flatMap(({ name, result, problem }) => {
    const status = problem ? 'error' : result?.status;
    return status && status !== 'collected' ? [{ name, status }] : [];
  });
  const figures = checks.flatMap(({ result }) =>
    figuresOf(result).map(
      ({ name, unit = '', value }): Sample => [{ check: result.check, figure: name, unit }, value],
    ),
  );
  return [
    family('build_info', 'The version of Varys.', [[{ version: VERSION }, 1]]),
    family('store_up', 'Whether the history can be read.', [[{}, stored ? 1 : 0]]),
    family('reload_failed', 'Whether the last reload was refused.', [
      [{}, workspace.reloadFailedAt ? 1 : 0],
    ]),
    family(
      'results_waiting',
      'Results that wait for PostgreSQL.',
      backlog ? [[{}, backlog.waiting]] : [],
    ),
    family(
      'results_refused',
      'Results that PostgreSQL refused, kept on this host.',
      backlog ? [[{}, backlog.refused]] : [],
    ),
    family('alerts_waiting', 'Alerts that no receiver has accepted yet.', [
      [{}, await alerts.waiting()],
    ]),
    family(
      'check_pending',
      'Whether it is configured and has not run yet.',
      each(current, ({ standing }) => Number(standing === 'pending')),
    ),
    family(
      'check_success',
      'Whether the last test passed.',
      each(tested, ({ status }) => Number(!isFailure(status))),
    ),
    family(
      'check_status',
      'The last test: 0 passed, 1 warning, 2 failed, 3 could not run.',
      each(tested, ({ status }) => EXIT_STATUS[status]),
    ),
    family(
      'check_behind_cause',
      'Whether it is in trouble while an instance that it depends on fails.',
      each(
        current.filter(({ dependsOn }) => dependsOn),
        ({ cause }) => Number(!!cause),
      ),
    ),
    family(
      'check_stale',
      'Whether the last result is overdue, or dated in the future.',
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
