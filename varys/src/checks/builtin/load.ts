import { availableParallelism, cpus, loadavg } from 'node:os';
import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { byLimits, pastLimit, rounded } from './verdicts.ts';

export default defineCheck({
  name: 'Load',
  description: 'The load average, for each processor',
  input: z.object({
    test_per_cpu: z
      .number()
      .min(0)
      .default(2)
      .describe('Fail above this five-minute load for each processor'),
    warn_per_cpu: z.number().min(0).default(1).describe('Warn above it'),
  }),
  info() {
    if (process.platform === 'win32') throw new Error('Windows has no load average');
    const [load1 = 0, load5 = 0, load15 = 0] = loadavg().map(rounded);
    // The load is the whole machine's, whatever share of it this process may use.
    return { load1, load5, load15, cpus: cpus().length || availableParallelism() };
  },
  test: (info, input) => byLimits(info.load5 / info.cpus, input.warn_per_cpu, input.test_per_cpu),
  summary({ load1, load5, load15, cpus }, input) {
    const each = load5 / cpus;
    const past = pastLimit(each, input.warn_per_cpu, input.test_per_cpu);
    const cause = past && `; the five-minute load is ${Number(each.toFixed(4))} per CPU${past}`;
    return `${load1}, ${load5}, ${load15} on ${cpus} CPUs${cause}`;
  },
  figures: (info, input) => [
    { name: 'load1', value: info.load1, min: 0 },
    {
      name: 'load5',
      value: info.load5,
      warn: input.warn_per_cpu * info.cpus,
      fail: input.test_per_cpu * info.cpus,
      min: 0,
    },
    { name: 'load15', value: info.load15, min: 0 },
  ],
});
