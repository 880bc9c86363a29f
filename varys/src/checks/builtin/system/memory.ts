import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import { rounded } from '../verdicts.ts';

/** Sizes are in KiB. */
export interface Usage {
  readonly total: number;
  readonly usage: number;
  readonly available: number;
  readonly usageper: number;
}

export interface MemoryReport extends Usage {
  /** What the total is: the machine's memory, or a control group's limit. */
  readonly limit: 'machine' | 'cgroup';
  readonly swap: Usage | null;
}

type Read = (path: string) => Promise<string | undefined>;

const readIfThere: Read = (path) => readFile(path, 'utf8').catch(() => undefined);

function numbersIn(text = ''): Record<string, number> {
  return Object.fromEntries(
    [...text.matchAll(/^(\w+):?\s+(\d+)/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

function usageOf(total: number, free: number): Usage {
  const available = Math.round(Math.min(total, Math.max(0, free)));
  return {
    total,
    usage: total - available,
    available,
    usageper: rounded((100 * (total - available)) / total),
  };
}

const CGROUPS = [
  {
    line: /^0::(.*)$/m,
    root: '/sys/fs/cgroup',
    limit: 'memory.max',
    used: 'memory.current',
    prefix: '',
  },
  {
    line: /^\d+:(?:\w+,)*memory(?:,\w+)*:(.*)$/m,
    root: '/sys/fs/cgroup/memory',
    limit: 'memory.limit_in_bytes',
    used: 'memory.usage_in_bytes',
    prefix: 'total_',
  },
];

/** The lowest limit on this process's control group, or on one above it. */
async function cgroupUsage(read: Read, machineTotal: number): Promise<Usage | undefined> {
  const membership = (await read('/proc/self/cgroup')) ?? '';
  let lowest: Usage | undefined;
  for (const { line, root, limit, used, prefix } of CGROUPS) {
    for (
      let group = line.exec(membership)?.[1];
      group;
      group = group === '/' ? undefined : posix.dirname(group)
    ) {
      const file = (name: string): Promise<string | undefined> =>
        read(posix.join(root, group ?? '', name));
      const total = Math.floor(Number(await file(limit)) / 1024);
      if (!(total > 0 && total < (lowest?.total ?? machineTotal))) continue;
      const stat = numbersIn(await file('memory.stat'));
      const cache = (stat[`${prefix}inactive_file`] ?? 0) + (stat[`${prefix}active_file`] ?? 0);
      lowest = usageOf(total, total - (Number((await file(used)) ?? 0) - cache) / 1024);
    }
  }
  return lowest;
}

/** The page cache counts as available, since the kernel gives it up on demand. */
export async function readMemory(
  followsCgroup: boolean,
  read: Read = readIfThere,
): Promise<MemoryReport> {
  const {
    MemTotal,
    MemAvailable,
    MemFree = 0,
    Buffers = 0,
    Cached = 0,
    SwapTotal,
    SwapFree = 0,
  } = numbersIn(await read('/proc/meminfo'));
  if (!MemTotal)
    throw new Error(
      `Memory reads Linux's /proc/meminfo, which this ${process.platform} system lacks`,
    );
  const cgroup = followsCgroup ? await cgroupUsage(read, MemTotal) : undefined;
  return {
    limit: cgroup ? 'cgroup' : 'machine',
    ...(cgroup ?? usageOf(MemTotal, MemAvailable ?? MemFree + Buffers + Cached)),
    swap: SwapTotal ? usageOf(SwapTotal, SwapFree) : null,
  };
}
