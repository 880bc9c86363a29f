import { stat } from 'node:fs/promises';
import * as z from 'zod';
import { DURATION_HINT, formatDuration, parseDuration } from '../../duration.ts';
import { defineCheck } from '../define.ts';
import { byLimits } from './verdicts.ts';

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
    const age_seconds = Math.max(0, Math.round((Date.now() - stats.mtimeMs) / 1000));
    return {
      exists: true as const,
      modified: stats.mtime.toISOString(),
      age_seconds,
      bytes: stats.size,
    };
  },
  test: (info, input) =>
    info.exists && info.bytes >= input.min_bytes
      ? byLimits(info.age_seconds, seconds(input.warn_age), seconds(input.test_age))
      : { success: false },
  summary: (info, { path }) =>
    info.exists
      ? `${path} is ${formatDuration(info.age_seconds * 1000)} old and has ${info.bytes} bytes`
      : `${path} does not exist`,
  figures: (info, input) =>
    info.exists
      ? [
          {
            name: 'age',
            value: info.age_seconds,
            unit: 's',
            warn: seconds(input.warn_age),
            fail: seconds(input.test_age),
            min: 0,
          },
          { name: 'size', value: info.bytes, unit: 'B', min: 0 },
        ]
      : [],
});
