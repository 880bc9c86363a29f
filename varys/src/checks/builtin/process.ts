import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { listProcesses } from './system/processes.ts';
import { byLimits, pastLimit, worst } from './verdicts.ts';

function isPattern(text: string): boolean {
  try {
    return !!new RegExp(text);
  } catch {
    return false;
  }
}

const count = z.number().int().min(0);

function fewest({ min, max = 1 }: { min?: number; max?: number }): number {
  return min ?? Math.min(1, max);
}

export default defineCheck({
  name: 'Process',
  description: 'How many processes have a name, or a command line',
  input: z
    .object({
      name: z
        .string()
        .min(1)
        .optional()
        .meta({ restricted: true, description: "The program's whole name" }),
      pattern: z.string().min(1).refine(isPattern, 'not a regular expression').optional().meta({
        restricted: true,
        description: 'A regular expression to find in the command line',
      }),
      min: count.optional().describe('Fail with fewer (default: 1, or 0 if max is 0)'),
      max: count.optional().describe('Fail with more'),
      warn_min: count.default(0).describe('Warn with fewer'),
      warn_max: count.optional().describe('Warn with more'),
    })
    .refine(({ name, pattern }) => name ?? pattern, {
      path: ['name'],
      message: 'give a name or a pattern',
    }),
  async info({ name, pattern }) {
    const expression = new RegExp(pattern ?? '');
    // A shell or sudo that runs this very check has the pattern in its own command line.
    const isAsking = (line: string): boolean =>
      !!pattern && line.includes('--pattern') && line.includes(pattern);
    const pids = (await listProcesses())
      .filter(
        ({ names, commandLine }) =>
          (!name || names.includes(name)) && expression.test(commandLine) && !isAsking(commandLine),
      )
      .map(({ pid }) => pid);
    // Command lines can hold passwords, so they stay out of the result.
    return { count: pids.length, pids: pids.slice(0, 100) };
  },
  test: (info, input) =>
    worst(
      byLimits(info.count, input.warn_max, input.max),
      byLimits(-info.count, -input.warn_min, -fewest(input)),
    ),
  summary: ({ count }, input) =>
    `${count} running: ${input.name ?? input.pattern}` +
    pastLimit(count, input.warn_min, fewest(input), String, 'under') +
    pastLimit(count, input.warn_max, input.max),
  figures: (info, input) => [
    { name: 'processes', value: info.count, warn: input.warn_max, fail: input.max, min: 0 },
  ],
});
