import { stat } from 'node:fs/promises';
import * as z from 'zod';
import { DURATION_HINT, formatDuration, parseDuration } from '../../duration.ts';
import { horizon } from '../../result.ts';
import { defineCheck } from '../define.ts';
import { byLimits, pastLimit } from './verdicts.ts';

const duration = z
  .string()
  .refine((text) => parseDuration(text) !== undefined, `expected ${DURATION_HINT}`);

function seconds(text: string | undefined): number | undefined {
  return text === undefined ? undefined : (parseDuration(text) ?? 0) / 1000;
}

export default defineCheck({
  name: 'FileAge',
  description: 'Whether a file exists, and was written lately',
  input: z.object({
    path: z.string().min(1).describe('The file or folder'),
    test_age: duration.default('1d').describe('Fail if it is older'),
    warn_age: duration.optional().describe('Warn if it is older'),
    min_bytes: z.number().int().min(0).default(0).describe('Fail if it is smaller'),
  }),
  async info({ path }) {
    const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
    });
    if (!stats) return { exists: false as const };
    const now = Date.now();
    const age = Math.round((now - stats.mtimeMs) / 1000);
    // Negative only when it is further ahead than clocks may differ.
    const age_seconds = stats.mtimeMs > Date.parse(horizon(now)) ? age : Math.max(0, age);
    return {
      exists: true as const,
      modified: stats.mtime.toISOString(),
      age_seconds,
      bytes: stats.size,
    };
  },
  test: (info, input) =>
    info.exists && info.age_seconds >= 0 && info.bytes >= input.min_bytes
      ? byLimits(info.age_seconds, seconds(input.warn_age), seconds(input.test_age))
      : { success: false },
  summary(info, { path, warn_age, test_age, min_bytes }) {
    if (!info.exists) return `${path} does not exist`;
    const span = formatDuration(Math.abs(info.age_seconds) * 1000);
    const age = pastLimit(info.age_seconds, seconds(warn_age), seconds(test_age), (limit) =>
      limit === seconds(test_age) ? test_age : String(warn_age),
    );
    const size = pastLimit(info.bytes, undefined, min_bytes, (bytes) => `${bytes} bytes`, 'under');
    return info.age_seconds < 0
      ? `${path} is dated ${span} in the future; check this clock and that of whatever wrote it`
      : `${path} is ${span} old${age && `${age},`} and has ${info.bytes} bytes${size}`;
  },
  figures: (info, input) =>
    info.exists
      ? [
          {
            name: 'age',
            value: info.age_seconds,
            unit: 's',
            warn: seconds(input.warn_age),
            fail: seconds(input.test_age),
            min: info.age_seconds < 0 ? undefined : 0,
          },
          { name: 'size', value: info.bytes, unit: 'B', min: 0 },
        ]
      : [],
});
