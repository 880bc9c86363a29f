import * as z from 'zod';
import { LONGEST_DEADLINE } from '../checks/describe.ts';
import { DURATION_HINT, parseDuration } from '../duration.ts';
import { messageOf } from '../errors.ts';
import { isJsonObject } from '../json.ts';
import { pathProblem, storeProblem } from '../store/address.ts';
import { parseSchedule } from './schedule.ts';

const duration = z
  .string({ error: `expected ${DURATION_HINT}` })
  .refine((text) => parseDuration(text), `expected ${DURATION_HINT}`)
  .transform((text) => parseDuration(text) as number);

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
        message: `expected a cron pattern, or whole seconds such as 30s or 5m (${messageOf(error)})`,
      });
      return z.NEVER;
    }
  });

const instance = section({
  check: z.string({ error: 'required: the name of the check to run' }),
  description: z.string().optional(),
  input: mapOf(z.unknown()),
  tags: listOf(z.string()),
  schedule: schedule.optional(),
  deadline: duration.refine((ms) => ms <= LONGEST_DEADLINE, 'at most 1h').optional(),
  stale_after: duration.optional(),
});

const alert = section({
  webhook: z
    .url({ protocol: /^https?$/, error: 'expected an http or https URL' })
    .refine((url) => !URL.parse(url)?.username, 'put the password in an Authorization header'),
  after: z.coerce.number({ error: 'expected a number of failures' }).int().min(1).default(1),
  tags: listOf(z.string()),
  headers: z
    .record(
      z.string().regex(/^[\w-]+$/),
      z.string().regex(/^[\t -~]*$/, 'expected one line of ASCII'),
    )
    .default({}),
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
  retention: duration.optional(),
  stale_after: duration.optional(),
  instances: mapOf(instance),
  alerts: listOf(alert),
});

export type Config = z.output<typeof configSchema>;
export type Alert = Config['alerts'][number];
