import * as z from 'zod';
import { formatDuration, parseDuration } from '../../duration.ts';
import { VarysError } from '../../errors.ts';
import { expectation, type Job, type Terms } from '../../push/job.ts';
import { type Ledger, LONGEST_GAP } from '../../push/ledger.ts';
import type { Result } from '../../result.ts';
import { type CheckDefinition, defineCheck } from '../define.ts';

export const pushInput = z.object({
  token: z
    .string()
    .regex(
      /^[\w.~+=-]{16,200}$/,
      'expected 16 to 200 letters, digits and - _ . ~ + =. Make one with: openssl rand -hex 16',
    )
    .meta({ restricted: true })
    .describe('The job reports to /push/TOKEN'),
  every: z.string().describe('How often it reports: a duration or a cron pattern'),
  grace: z.string().optional().describe('How late it may be (default: one period, up to 1h)'),
  time_zone: z.string().optional().describe("The cron pattern's zone"),
});

/** The same for results that rest on the same report and agree on whether the next is late. */
export function newsIn({ info }: Pick<Result, 'info'>): string | undefined {
  return info ? `${Object(info).reports} ${Object(info).late}` : undefined;
}

export function newsOf({ reports, missed }: Job): string | undefined {
  return newsIn({ info: { reports, late: !!missed } });
}

const iso = (time: number | undefined): string | null => new Date(time ?? Number.NaN).toJSON();

function infoOf(job: Job, terms: Terms) {
  const { reports, last, startedAt, missed } = job;
  const { until, grace, isOfRun } = expectation(job, terms);
  return {
    reports,
    late: !!missed,
    late_at: iso(until),
    grace_seconds: grace / 1000,
    running_since: iso(isOfRun ? startedAt : undefined),
    last_report: last && {
      at: new Date(last.at).toISOString(),
      success: last.isGood,
      exit_status: last.exitStatus,
      text: last.text,
      age_seconds: Math.max(0, Math.round((Date.now() - last.at) / 1000)),
      duration_seconds: last.took && last.took / 1000,
    },
  };
}

function summaryOf(info: ReturnType<typeof infoOf>, { every }: { every: string }): string {
  const { late, running_since, last_report: last } = info;
  const grace = formatDuration(info.grace_seconds * 1000);
  const age = last && formatDuration(last.age_seconds * 1000);
  if (late && running_since) return `the job started, but its grace of ${grace} ran out`;
  const when = parseDuration(every) ? `every ${every}` : `at "${every}"`;
  if (late)
    return `no report ${age ? `for ${age}` : 'yet'}; one is due ${when}, with a grace of ${grace}`;
  if (!last) return 'waiting for the first report';
  if (last.success) return last.text || 'the job reported in time';
  const failure = last.exit_status ? `exited with ${last.exit_status}` : 'reported a failure';
  return `the job ${failure}${last.text && `: ${last.text}`}`;
}

/** Push for one instance's job. Without one, it only describes its inputs. */
export function pushCheck(own?: { ledger: Ledger; terms: Terms }): CheckDefinition {
  return defineCheck({
    name: 'Push',
    description: 'Whether a job reports in time, and reports success',
    input: pushInput,
    async info() {
      if (!own) throw new VarysError('Push works only as a named instance in varys.yml');
      const { ledger, terms } = own;
      // The store's trouble is not the job's, so the last verdict stands.
      const job = await ledger.read(terms).catch((error) => {
        return ledger.recall(terms) ?? Promise.reject(error);
      });
      const isUnheard = !job.missed && Date.now() > expectation(job, terms).until + LONGEST_GAP;
      if (isUnheard && !ledger.isListening)
        throw new VarysError('A report is due, but no `varys serve` is there to take it');
      return infoOf(job, terms);
    },
    test: ({ late, last_report }) => ({ success: !late && last_report?.success !== false }),
    summary: summaryOf,
    figures: ({ last_report: last }) =>
      Object.entries({ duration: last?.duration_seconds, age: last?.age_seconds }).flatMap(
        ([name, value]) => (value === undefined ? [] : { name, value, unit: 's', min: 0 }),
      ),
  });
}
