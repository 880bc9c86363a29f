import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { asPercent, PERCENT_SCALE, percent } from './percent.ts';
import { readMemory } from './system/memory.ts';
import { byLimits, pastLimit, worst } from './verdicts.ts';

export default defineCheck({
  name: 'Memory',
  description: 'Memory and swap in use, not counting the page cache',
  input: z.object({
    test_percent: percent.default(95).describe('Fail above this share of memory'),
    warn_percent: percent.default(85).describe('Warn above it'),
    test_swap_percent: percent.optional().describe('Fail above this share of swap'),
    warn_swap_percent: percent.optional().describe('Warn above it'),
    cgroup: z
      .boolean()
      .default(true)
      .describe("Measure against a control group's limit, if there is one"),
  }),
  info: ({ cgroup }) => readMemory(cgroup),
  test: ({ usageper, swap }, input) =>
    worst(
      byLimits(usageper, input.warn_percent, input.test_percent),
      byLimits(swap?.usageper ?? 0, input.warn_swap_percent, input.test_swap_percent),
    ),
  summary({ usageper, total, limit, swap }, input) {
    const whole = `${limit === 'cgroup' ? 'a cgroup limit of ' : ''}${Math.round(total / 1024)} MiB`;
    const past = pastLimit(usageper, input.warn_percent, input.test_percent, asPercent);
    const swapped = swap?.usageper ?? 0;
    const swapPast = pastLimit(
      swapped,
      input.warn_swap_percent,
      input.test_swap_percent,
      asPercent,
    );
    // Rounded, a share that is just over its limit would read as the limit.
    const memory = `${past ? usageper : Math.round(usageper)}% of ${whole} in use${past}`;
    return swapPast ? `${memory}; ${swapped}% of swap in use${swapPast}` : memory;
  },
  figures: ({ usageper, swap }, input) => [
    {
      name: 'memory',
      value: usageper,
      warn: input.warn_percent,
      fail: input.test_percent,
      ...PERCENT_SCALE,
    },
    ...(swap
      ? [
          {
            name: 'swap',
            value: swap.usageper,
            warn: input.warn_swap_percent,
            fail: input.test_swap_percent,
            ...PERCENT_SCALE,
          },
        ]
      : []),
  ],
});
