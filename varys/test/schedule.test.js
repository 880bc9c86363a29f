import { expect, onTestFinished, test, vi } from 'vitest';
import { parseSchedule } from '../src/config/schedule.ts';

const DAY = 86_400_000;

test.each([
  ['1m', -DAY, 3],
  ['1m', DAY, 3],
  ['* * * * *', -DAY, 3],
  ['* * * * *', DAY, 4],
])('%s goes on after the clock steps by %i ms', async (text, step, count) => {
  vi.useFakeTimers({ now: new Date('2026-01-10T12:00:15Z') });
  onTestFinished(() => vi.useRealTimers());
  const run = vi.fn(async () => {});
  const stop = parseSchedule(text).start(run);
  await vi.advanceTimersByTimeAsync(10_000);
  run.mockClear();
  vi.setSystemTime(Date.now() + step);
  await vi.advanceTimersByTimeAsync(180_000);
  stop();
  await vi.advanceTimersByTimeAsync(180_000);
  expect(run).toHaveBeenCalledTimes(count);
});
