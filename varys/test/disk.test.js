import { expect, test, vi } from 'vitest';
import { output } from '../../test/support/process.js';
import { parseMountInfo, parseMountList, readMounts } from '../src/checks/builtin/disk/mounts.ts';
import { probe } from '../src/checks/builtin/disk/probe.ts';
import { DiskSurveyor } from '../src/checks/builtin/disk/survey.ts';
import diskUsage from '../src/checks/builtin/disk-usage.ts';
import { folderWith, varysJson } from './support/varys.js';

const SPACE = { bsize: 4096, blocks: 1000, bfree: 500, bavail: 500, files: 100, ffree: 90 };
const TABLE = `21 20 0:5 / /proc rw - proc proc rw
20 1 0:40 / / rw shared:1 - overlay overlay rw
22 20 8:1 /sub /srv/bound/data rw - ext4 /dev/sda1 rw
23 20 8:1 / /data rw shared:2 master:1 - ext4 /dev/sda1 rw
24 20 8:2 / /mnt/my\\040disk rw - ext4 /dev/sdb1 rw
25 20 0:21 / /run rw - tmpfs tmpfs rw
26 20 0:22 / /tmp rw - tmpfs tmpfs rw
27 26 0:23 / /tmp rw - tmpfs none rw
28 26 8:3 / /tmp/buried rw - ext4 /dev/sdc1 rw
29 20 7:0 / /snap/core/1 ro - squashfs /dev/loop0 ro
30 20 0:50 / /net rw - nfs4 files:/export rw
`;

const survey = (spaceOf, skip = []) =>
  new DiskSurveyor(async (mount) => spaceOf(mount), 20).survey(parseMountInfo(TABLE), skip);
const figuresFor = async (space) => (await survey(() => ({ ...SPACE, ...space }))).partitions['/'];

test('agrees with df -k on this machine', async () => {
  const cwd = folderWith();
  // Other tests write to the disk, so readings are repeated until two agree.
  await vi.waitFor(
    async () => {
      const { partitions } = await diskUsage.info({ skip: [] });
      const all = Object.values(partitions);
      const rows = (await output('df', ['-kP', ...all.map((each) => each.mountpoint)]))
        .trim()
        .split('\n')
        .slice(1);
      const theirs = rows.map((row) =>
        /(\d+) +(\d+) +(\d+) +(\d+)%/.exec(row).slice(1).map(Number),
      );
      expect(all.map(({ total, usage, free, usageper }) => [total, usage, free, usageper])).toEqual(
        theirs,
      );
    },
    { timeout: 50_000, interval: 20 },
  );
  const { info } = await varysJson(cwd, 'diskusage');
  const listed = (await output('df', ['-kP'])).split('\n').map((row) => row.split(' ')[0]);
  const devices = listed.filter((name) => /^\/dev\/(?!loop|root)/.test(name));
  const skippedCount = devices.filter((name) => !(name in info.partitions)).length;
  expect(skippedCount).toBeLessThanOrEqual(info.skipped.length);
});

test('a child process gives the same size for a network mount', async () => {
  const [here, there] = await Promise.all(
    ['ext4', 'nfs4'].map((type) => probe({ mountpoint: '/', type })),
  );
  expect(there.blocks * there.bsize).toBe(here.blocks * here.bsize);
});

test('lists each file system once, under the right key', async () => {
  const { partitions, skipped } = await survey(() => SPACE);
  expect(Object.entries(partitions).map(([key, { mountpoint }]) => [key, mountpoint])).toEqual([
    ['/', '/'],
    ['/dev/sda1', '/data'],
    ['/dev/sdb1', '/mnt/my disk'],
    ['/run', '/run'],
    ['/tmp', '/tmp'],
    ['files:/export', '/net'],
  ]);
  expect(skipped).toEqual([{ mountpoint: '/snap/core/1', reason: 'an image that is always full' }]);
});

test('skip takes a device or a mount point', async () => {
  const { partitions } = await survey(() => SPACE, ['/dev/sda1', '/mnt/my disk/', 'tmpfs', '/net']);
  expect(Object.keys(partitions)).toEqual(['/', '/tmp']);
});

test.each([
  [
    'reserved blocks',
    { blocks: 66_053_021, bfree: 60_306_634, bavail: 20_851_341 },
    { usageper: 22, total: 264_212_084, usage: 22_985_548, free: 83_405_364 },
  ],
  [
    'available above free, and no inodes',
    { bfree: 400, bavail: 600, files: 0, ffree: 0 },
    { usageper: 50, inodes: null },
  ],
  ['free above the total', { bfree: 2000 }, { usage: 0, usageper: 0 }],
  ['a negative count available', { bfree: 10, bavail: 2 ** 64 }, { free: 0, usageper: 100 }],
  [
    'small blocks',
    { bsize: 512, blocks: 3, bfree: 2, bavail: 2 },
    { total: 2, usage: 1, usageper: 34, inodes: { usageper: 10 } },
  ],
])('figures with %s', async (_, space, expected) => {
  expect(await figuresFor(space)).toMatchObject(expected);
});

test('an unreadable mount is listed as skipped', async () => {
  const { partitions, skipped } = await survey(({ mountpoint }) =>
    mountpoint === '/data' ? Promise.reject(new Error('EACCES')) : SPACE,
  );
  expect(skipped).toContainEqual({ mountpoint: '/data', reason: 'EACCES' });
  expect(Object.keys(partitions)).toHaveLength(5);
});

test('a dead mount is probed once, warns, and leaves the rest reported', async () => {
  let probes = 0;
  const surveyor = new DiskSurveyor(
    ({ type }) => (type === 'nfs4' ? new Promise(() => probes++) : Promise.resolve(SPACE)),
    20,
  );
  const look = () => surveyor.survey(parseMountInfo(TABLE), []);
  await Promise.all([look(), look()]);
  const info = await look();
  expect([probes, Object.keys(info.partitions).length]).toEqual([1, 5]);
  expect(diskUsage.test(info, diskUsage.input.parse({}))).toMatchObject({
    success: true,
    warning: true,
    silent_mounts: ['/net'],
  });
});

test.each([
  [{ test_percent: 50 }, { success: true }],
  [{ test_percent: 49 }, { success: false, filled_partitions: ['/'] }],
  [{ test_inode_percent: 9 }, { success: false, filled_partitions: ['/'] }],
  [
    { warn_percent: 49 },
    { success: true, warning: true, filling_partitions: ['/'], silent_mounts: [] },
  ],
])('thresholds %j', async (input, expected) => {
  const info = { partitions: { '/': await figuresFor({}) }, skipped: [] };
  expect(diskUsage.test(info, diskUsage.input.parse(input))).toEqual(expected);
});

test('reads the mount list of macOS, and names any other system', async () => {
  const list =
    '/dev/disk3s1s1 on / (apfs, sealed, local)\nmap auto_home on /System/home (autofs)\n/dev/disk4 on /Volumes/A (1) (exfat, local)\n';
  expect(parseMountList(list)).toEqual([
    { source: '/dev/disk3s1s1', mountpoint: '/', type: 'apfs' },
    { source: 'map auto_home', mountpoint: '/System/home', type: 'autofs' },
    { source: '/dev/disk4', mountpoint: '/Volumes/A (1)', type: 'exfat' },
  ]);
  await expect(readMounts('win32')).rejects.toThrow('Linux and macOS only, and this is win32');
});
