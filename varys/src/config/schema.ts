import * as z from 'zod';
import { LONGEST_DEADLINE } from '../checks/describe.ts';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { messageOf, VarysError } from '../errors.ts';
import { checkReceiver, receiverFields } from '../fleet/receivers/schema.ts';
import { isJsonObject } from '../json.ts';
import { pathProblem, storeProblem } from '../store/address.ts';
import { RETENTION_HINT, retentionProblem } from './retention.ts';
import { parseSchedule } from './schedule.ts';
import { parseDays, parseTimeOfDay } from './window.ts';
import { isTimeZone, machineZone, ZONE_HINT } from './zone.ts';

const parsed = <T>(parse: (text: string) => T | undefined, hint: string) =>
  z
    .string({ error: `expected ${hint}` })
    .refine((text) => parse(text) !== undefined, `expected ${hint}`)
    .transform((text) => parse(text) as T);

const duration = parsed((text) => parseDuration(text) || undefined, DURATION_HINT);

const retention = z
  .string({ error: `expected ${RETENTION_HINT}` })
  .refine((text) => !retentionProblem(text), {
    error: ({ input }) => retentionProblem(String(input)),
  })
  .pipe(duration);

/** One value stands for a list of one, and an empty key for none. */
const listOf = <T extends z.ZodType>(item: T) =>
  z.preprocess((value) => (value == null ? [] : [value].flat()), z.array(item));
const mapOf = <T extends z.ZodType>(item: T) =>
  z.preprocess((value) => value ?? {}, z.record(z.string(), item));

/** An empty key is one that was not given. */
const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess(
    (value) =>
      isJsonObject(value)
        ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, each ?? undefined]))
        : (value ?? {}),
    z.strictObject(shape),
  );

const place = (problemOf: (text: string) => string | undefined) =>
  z
    .string()
    .min(1)
    .refine((text) => !problemOf(text), { error: ({ input }) => problemOf(String(input)) });

const schedule = z
  .string({ error: `expected a cron pattern, or ${DURATION_HINT}` })
  .transform((text, context) => {
    try {
      return parseSchedule(text);
    } catch (error) {
      context.addIssue({
        code: 'custom',
        message:
          error instanceof VarysError
            ? error.message
            : `expected a cron pattern, or whole seconds such as 30s or 5m (${messageOf(error)})`,
      });
      return z.NEVER;
    }
  });

const instance = section({
  check: z.string({ error: 'required: the name of the check to run' }),
  description: z.string().optional(),
  input: mapOf(z.unknown()),
  tags: listOf(z.string()),
  depends_on: listOf(z.string({ error: 'expected the name of an instance' })),
  schedule: schedule.optional(),
  deadline: duration.refine((ms) => ms <= LONGEST_DEADLINE, 'at most 1h').optional(),
  stale_after: duration.optional(),
});

const flag = z
  .stringbool({
    truthy: ['true', 'yes', 'on'],
    falsy: ['false', 'no', 'off'],
    error: 'expected true or false',
  })
  .default(false);

const alert = section({
  ...receiverFields,
  after: z.coerce.number({ error: 'expected a number of failures' }).int().min(1).default(1),
  recover_after: z.coerce.number({ error: 'expected a number of passes' }).int().min(1).default(1),
  tags: listOf(z.string()),
  warnings: flag,
  repeat: duration.refine((ms) => ms >= 1000, 'the shortest is 1s').optional(),
  silent_hosts: flag,
}).superRefine(checkReceiver);

const timeOfDay = parsed(parseTimeOfDay, 'a time of day from 00:00 to 24:00');

const timeZone = z.string().refine(isTimeZone, ZONE_HINT);

const dashboard = section({
  url: z
    .url({ protocol: /^https?$/, error: 'expected an http or https URL' })
    .max(200)
    .refine(
      (url) => !/[?#]|^[^/]*\/\/[^/]*@/.test(url),
      'expected an address with no login or query',
    )
    .optional(),
  time_zone: timeZone.optional(),
});

const silence = section({
  days: listOf(parsed(parseDays, 'a day such as sat, or days such as mon-fri')),
  from: timeOfDay.refine((minutes) => minutes < 24 * 60, 'a day starts at 00:00'),
  to: timeOfDay,
  time_zone: timeZone.optional(),
  instances: listOf(z.string()),
  tags: listOf(z.string()),
  reason: z.string().optional(),
})
  .refine(({ from, to }) => from !== to, {
    path: ['to'],
    error: 'it is the same as "from". A whole day is from 00:00 to 24:00',
  })
  .transform(({ days, time_zone, ...rest }, context) => {
    try {
      return { ...rest, days: days.flat(), zone: time_zone ?? machineZone() };
    } catch (error) {
      context.addIssue({ code: 'custom', message: `${messageOf(error)}, or give a time_zone` });
      return z.NEVER;
    }
  });

export const configSchema = section({
  host: z
    .string()
    .regex(/^[^\p{Cc}]{1,255}$/u, 'expected one line of up to 255 characters')
    .optional(),
  store: place(storeProblem).optional(),
  spool: place(pathProblem).optional(),
  checks: z
    .string({ error: 'expected the folder of your checks; named runs go under "instances"' })
    .optional(),
  retention: retention.optional(),
  stale_after: duration.optional(),
  dashboard,
  instances: mapOf(instance),
  alerts: listOf(alert),
  silences: listOf(silence),
});

export type Config = z.output<typeof configSchema>;
export type Alert = Config['alerts'][number];
