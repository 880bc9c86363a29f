// What the checks that reach another service share. No answer is a failure, not an error.
import * as z from 'zod';
import { messageOf } from '../../errors.ts';
import { type Figure, isUnanswered, type TestResult } from '../../result.ts';
import { byLimits, pastLimit } from './verdicts.ts';

/** Bytes after which a check stops reading, so that an endless answer ends. */
export const LONGEST_READ = 10 * 2 ** 20;

export const hostInput = z.string().min(1).describe('The name or address to connect to');
export const portInput = z.number().int().min(1).max(65_535).describe('The port');
export const caFileInput = z.string().optional().meta({
  restricted: true,
  description: 'A PEM file of authorities to trust, in place of the usual ones',
});
export const timeoutInput = z
  .number()
  .int()
  .min(1)
  .max(3_600_000)
  .default(5000)
  .describe('Fail with no answer in this many milliseconds');

export const timingInputs = {
  timeout_ms: timeoutInput,
  warn_ms: z.number().min(0).optional().describe('Warn if the answer takes longer'),
};

export interface Reached {
  /** Why there is no good answer, or null. */
  readonly problem: string | null;
  readonly time_ms: number;
}

/** Runs `attempt` with a signal that also aborts at the timeout, and times it. */
export async function reach<T extends object>(
  timeout: number,
  deadline: AbortSignal,
  attempt: (signal: AbortSignal) => Promise<T>,
): Promise<Partial<T> & Reached> {
  const start = performance.now();
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeout);
  deadline.addEventListener('abort', () => controller.abort());
  const found = await attempt(controller.signal).catch((error: Error) => ({
    problem: controller.signal.aborted
      ? `no answer in ${timeout} ms`
      : messageOf(error.cause ?? error).replace(
          /^\w+:error:\w+:SSL routines:\w*:([^:]+)[\s\S]*/,
          'TLS failed: $1',
        ),
  }));
  clearTimeout(timer);
  const time_ms = Math.round(performance.now() - start);
  // Closes whatever is still open.
  controller.abort();
  return { problem: null, ...found, time_ms } as Partial<T> & Reached;
}

export function judgeAnswer(
  { problem, time_ms }: Reached,
  { warn_ms }: { warn_ms?: number },
): TestResult {
  return problem ? { success: false } : byLimits(time_ms, warn_ms, undefined);
}

/** Such as `in 730 ms, over the warning limit of 500 ms`. */
export function timeTaken({ time_ms }: Reached, { warn_ms }: { warn_ms?: number }): string {
  return `in ${time_ms} ms${pastLimit(time_ms, warn_ms, undefined, (ms) => `${ms} ms`)}`;
}

export function timeFigure(
  info: Reached,
  input: { warn_ms?: number; timeout_ms: number },
): Figure[] {
  if (isUnanswered(info)) return [];
  return [
    {
      name: 'time',
      value: info.time_ms,
      unit: 'ms',
      warn: input.warn_ms,
      fail: input.timeout_ms,
      min: 0,
    },
  ];
}

/** Takes chunks in order, keeping only what a match across two of them needs. */
export function searchFor(wanted: string, charset?: string): (chunk: Uint8Array) => boolean {
  const decoder = new TextDecoder(charset);
  let tail = '';
  return (chunk) => {
    const text = tail + decoder.decode(chunk, { stream: true });
    tail = text.slice(-wanted.length);
    return text.includes(wanted);
  };
}

/** Reads until `wanted` is seen. */
export async function findText(
  chunks: AsyncIterable<Uint8Array>,
  wanted: string,
): Promise<boolean> {
  const isFoundIn = searchFor(wanted);
  let size = 0;
  for await (const chunk of chunks) {
    if (isFoundIn(chunk)) return true;
    size += chunk.length;
    if (size > LONGEST_READ) break;
  }
  return false;
}
