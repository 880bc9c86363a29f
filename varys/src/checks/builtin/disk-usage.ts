import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { readMounts } from './disk/mounts.ts';
import { probe } from './disk/probe.ts';
import { DiskSurveyor, NO_ANSWER, type Partition } from './disk/survey.ts';
import { PERCENT_SCALE, percent } from './percent.ts';

const surveyor = new DiskSurveyor(probe);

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
    const silent = skipped
      .filter(({ reason }) => reason === NO_ANSWER)
      .map(({ mountpoint }) => mountpoint);
    if (!filling.length && !silent.length) return { success: true };
    return { success: true, warning: true, filling_partitions: filling, silent_mounts: silent };
  },
  summary({ partitions }) {
    const share = ({ usageper, inodes }: Partition): number =>
      Math.max(usageper, inodes?.usageper ?? 0);
    const [fullest] = Object.values(partitions).sort((left, right) => share(right) - share(left));
    if (!fullest) return 'No file system to report';
    const what = share(fullest) > fullest.usageper ? 'of its inodes' : 'of its space';
    return `${fullest.mountpoint} uses ${share(fullest)}% ${what}`;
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
