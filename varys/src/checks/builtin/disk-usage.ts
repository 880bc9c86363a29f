import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { readMounts } from './disk/mounts.ts';
import { probe } from './disk/probe.ts';
import { DiskSurveyor, NO_ANSWER } from './disk/survey.ts';
import { asPercent, PERCENT_SCALE, percent } from './percent.ts';
import { pastLimit } from './verdicts.ts';

const surveyor = new DiskSurveyor(probe);

function silentMounts(skipped: readonly { mountpoint: string; reason: string }[]): string[] {
  return skipped.filter(({ reason }) => reason === NO_ANSWER).map(({ mountpoint }) => mountpoint);
}

export default defineCheck({
  name: 'DiskUsage',
  description: 'Space and inodes in use on each file system',
  input: z
    .object({
      skip: z.array(z.string()).default([]).describe('A device or mount point to leave out'),
      test_percent: percent.default(60).describe('Fail above this share of space'),
      warn_percent: percent.optional().describe('Warn above this share of space'),
      test_inode_percent: percent.default(95).describe('Fail above this share of inodes'),
      warn_inode_percent: percent.optional().describe('Warn above this share of inodes'),
    })
    .refine(({ warn_percent = 0, test_percent }) => warn_percent <= test_percent, {
      path: ['warn_percent'],
      message: 'above test_percent, so it could never warn; raise that too',
    }),
  info: async ({ skip }) => surveyor.survey(await readMounts(), skip),
  test({ partitions, skipped }, input) {
    const over = (space: number, inodes: number): string[] =>
      Object.entries(partitions)
        .filter(([, each]) => each.usageper > space || (each.inodes?.usageper ?? 0) > inodes)
        .map(([name]) => name);
    const filled = over(input.test_percent, input.test_inode_percent);
    if (filled.length) return { success: false, filled_partitions: filled };
    const filling = over(input.warn_percent ?? 100, input.warn_inode_percent ?? 100);
    const silent = silentMounts(skipped);
    if (!filling.length && !silent.length) return { success: true };
    return { success: true, warning: true, filling_partitions: filling, silent_mounts: silent };
  },
  summary({ partitions, skipped }, input) {
    const uses = Object.values(partitions)
      .flatMap(({ mountpoint, usageper, inodes }) => {
        const use = (what: string, share: number, warn: number | undefined, fail: number) => {
          const past = pastLimit(share, warn, fail, asPercent);
          const text = `${mountpoint} uses ${share}% of its ${what}${past}`;
          return { text, share, rank: share > fail ? 2 : past ? 1 : 0 };
        };
        return [
          use('space', usageper, input.warn_percent, input.test_percent),
          use('inodes', inodes?.usageper ?? 0, input.warn_inode_percent, input.test_inode_percent),
        ];
      })
      .sort((left, right) => right.rank - left.rank || right.share - left.share);
    const lines = [
      ...uses.filter(({ rank }, index) => rank || !index).map(({ text }) => text),
      ...silentMounts(skipped).map((mountpoint) => `${mountpoint}: ${NO_ANSWER}`),
    ];
    return lines.join('; ') || 'No file system to report';
  },
  figures: ({ partitions }, input) =>
    Object.values(partitions).flatMap(({ mountpoint, usageper, inodes }) => {
      const space = {
        name: mountpoint,
        value: usageper,
        warn: input.warn_percent,
        fail: input.test_percent,
        ...PERCENT_SCALE,
      };
      const limits = { warn: input.warn_inode_percent, fail: input.test_inode_percent };
      return inodes
        ? [
            space,
            { name: `${mountpoint} inodes`, value: inodes.usageper, ...limits, ...PERCENT_SCALE },
          ]
        : [space];
    }),
});
