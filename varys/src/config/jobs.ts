// Gives each instance of Push its job.
import { hash } from 'node:crypto';
import { Cron } from 'croner';
import { pushCheck, pushInput } from '../checks/builtin/push.ts';
import { builtIn } from '../checks/discover.ts';
import { hideIn } from '../checks/secrets.ts';
import type { Target } from '../checks/target.ts';
import { durationDoubt, parseDuration } from '../duration.ts';
import { failInput, InputError, messageOf } from '../errors.ts';
import type { Terms } from '../push/job.ts';
import type { Ledger } from '../push/ledger.ts';
import type { ConfigFile } from './file.ts';
import { isTimeZone, machineZone, ZONE_HINT } from './zone.ts';

const [SECOND, MINUTE, HOUR, YEAR] = [1000, 60_000, 3_600_000, 366 * 86_400_000];

function lengthOf(field: string, text: string): number {
  const length = parseDuration(text) ?? -1;
  const doubt = durationDoubt(text);
  if (doubt) failInput(field, doubt);
  if (length >= SECOND && length <= YEAR) return length;
  return failInput(field, 'expected a duration from 1s to 366d, such as 30m or 1d');
}

/** Gives the time of the run after any other, and the period that follows that run. */
function cronRuns(pattern: string, zone: string | undefined): (time: number) => [number, number] {
  try {
    const cron = new Cron(pattern, { timezone: zone ?? machineZone() });
    if (cron.nextRuns(2).length < 2) throw new Error('that time does not recur');
    const next = (time: number): number => cron.nextRun(new Date(time))?.getTime() ?? time + YEAR;
    return (time) => {
      const first = next(time);
      // The job's clock may be ahead, so a report just before a run's time is that run's.
      const due = first - time < Math.min(MINUTE, (next(first) - first) / 10) ? next(first) : first;
      return [due, next(due) - due];
    };
  } catch (error) {
    const hint = 'expected a duration such as 1d, or a cron pattern such as "0 3 * * *"';
    return failInput('every', `${hint} (${messageOf(error)})`);
  }
}

function termsOf({ fixed }: Target): Terms {
  const { token, every, grace, time_zone: zone } = pushInput.parse(fixed);
  if (zone !== undefined && !isTimeZone(zone)) failInput('time_zone', ZONE_HINT);
  const interval = parseDuration(every) === undefined ? 0 : lengthOf('every', every);
  const runs = interval ? undefined : cronRuns(every, zone);
  const allowed = grace === undefined ? undefined : lengthOf('grace', grace);
  // A server asks each second, and a pattern in a zone is slow to work out.
  let last = { time: Number.NaN, due: 0, grace: 0 };
  return {
    id: hash('sha256', token),
    key: JSON.stringify([every, grace, zone]),
    isCron: !interval,
    after(time) {
      if (time === last.time) return last;
      const [due, period] = runs?.(time) ?? [time + interval, interval];
      last = { time, due, grace: allowed ?? Math.min(period, HOUR) };
      return last;
    },
  };
}

export function withJobs(file: ConfigFile, instances: readonly Target[], ledger: Ledger): Target[] {
  const pushed = instances.filter(({ check }) => check.isPush);
  const tokens = pushed.map(({ fixed }) => String(fixed.token));
  return instances.map((given) => {
    // Another instance may quote a token, as one that calls the job's URL does.
    const quoted = tokens.filter((token) => JSON.stringify(given.fixed).includes(token));
    const instance = {
      ...given,
      description: hideIn(given.description, tokens),
      storedDescription: hideIn(given.storedDescription ?? '', tokens),
      secrets: [...(given.secrets ?? []), ...quoted],
    };
    if (!given.check.isPush) return instance;
    try {
      const first = pushed[tokens.indexOf(String(given.fixed.token))];
      if (first !== given)
        failInput('token', `${first?.name} has the same one. Give each job a token of its own`);
      const terms = termsOf(given);
      return { ...instance, job: terms, check: builtIn(pushCheck({ ledger, terms })) };
    } catch (error) {
      const [problem] = error instanceof InputError ? error.problems : [];
      if (!problem) throw error;
      return file.fail(['instances', given.name, 'input', problem.field], problem.message);
    }
  });
}
