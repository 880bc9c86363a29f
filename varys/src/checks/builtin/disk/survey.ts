import { messageOf } from '../../../errors.ts';
import { within } from '../../../promises.ts';
import type { Mount } from './mounts.ts';
import type { Space } from './probe.ts';

/** Sizes are in KiB. */
export interface Partition {
  readonly mountpoint: string;
  readonly type: string;
  readonly total: number;
  readonly usage: number;
  readonly free: number;
  readonly usageper: number;
  /** Null where the file system has no fixed number. */
  readonly inodes: {
    readonly total: number;
    readonly usage: number;
    readonly usageper: number;
  } | null;
}

export interface Survey {
  readonly partitions: Record<string, Partition>;
  readonly skipped: { readonly mountpoint: string; readonly reason: string }[];
}

export const NO_ANSWER = 'no answer in time';

// Probing autofs would mount it.
const HOLDS_NOTHING =
  /^(?:autofs|binfmt_misc|bpf|cgroup2?|configfs|debugfs|devfs|devpts|efivarfs|fuse\.portal|fusectl|mqueue|nsfs|proc|pstore|rpc_pipefs|securityfs|sysfs|tracefs)$/;
const ALWAYS_FULL =
  /^(?:squashfs|iso9660|cd9660|udf|erofs|cramfs|romfs|fuse\.(?:snapfuse|squashfuse|.*AppImage))$/;

function percent(used: number, available: number): number {
  return used ? Math.ceil((100 * used) / (used + available)) : 0;
}

function partitionOf({ mountpoint, type }: Mount, space: Space): Partition {
  const kibibytes = (blocks: number): number => Math.ceil((blocks * space.bsize) / 1024);
  const used = Math.max(0, space.blocks - space.bfree);
  // Once reserved blocks are in use, some systems report a negative count as a huge one.
  const available = space.bavail > 2 ** 62 ? 0 : Math.max(0, space.bavail);
  const usedInodes = space.files - space.ffree;
  return {
    mountpoint,
    type,
    total: kibibytes(space.blocks),
    usage: kibibytes(used),
    free: kibibytes(available),
    usageper: percent(used, available),
    inodes:
      space.files > 0 && usedInodes >= 0
        ? { total: space.files, usage: usedInodes, usageper: percent(usedInodes, space.ffree) }
        : null,
  };
}

/** A device has one name wherever it is mounted; `tmpfs` and the like name nothing. */
function keyOf({ source, mountpoint, type }: Mount): string {
  return /^\/|:/.test(source) || type === 'zfs' ? source : mountpoint;
}

/** Each file system once, under its shortest mount point. */
function distinct(mounts: readonly Mount[]): Map<string, Mount> {
  const byKey = new Map<string, Mount>();
  for (const mount of mounts) {
    const other = byKey.get(keyOf(mount));
    if (
      HOLDS_NOTHING.test(mount.type) ||
      (other && other.mountpoint.length <= mount.mountpoint.length)
    )
      continue;
    byKey.set(keyOf(mount), mount);
  }
  return byKey;
}

export class DiskSurveyor {
  readonly #probe: (mount: Mount) => Promise<Space>;
  readonly #patience: number;
  /** A mount that has not answered is not asked again, so probes never pile up. */
  readonly #pending = new Map<string, Promise<Space | undefined>>();

  constructor(probe: (mount: Mount) => Promise<Space>, patience = 2000) {
    this.#probe = probe;
    this.#patience = patience;
  }

  #spaceOf(mount: Mount): Promise<Space | undefined> {
    let pending = this.#pending.get(mount.mountpoint);
    if (!pending) {
      const probing = this.#probe(mount).finally(() => this.#pending.delete(mount.mountpoint));
      pending = within<Space | undefined>(this.#patience, probing, () => undefined);
      this.#pending.set(mount.mountpoint, pending);
    }
    return pending;
  }

  async #examine(mount: Mount): Promise<Partition | string> {
    if (ALWAYS_FULL.test(mount.type)) return 'an image that is always full';
    try {
      const space = await this.#spaceOf(mount);
      return space ? partitionOf(mount, space) : NO_ANSWER;
    } catch (error) {
      return messageOf(error);
    }
  }

  /** `skip` holds device names and mount points. They are only compared, never opened. */
  async survey(mounts: readonly Mount[], skip: readonly string[]): Promise<Survey> {
    const skipped = new Set(skip.map((name) => name.replace(/(?<=[^/:])\/$/, '')));
    const wanted = [...distinct(mounts)].filter(
      ([, { source, mountpoint }]) => !skipped.has(source) && !skipped.has(mountpoint),
    );
    const answers = await Promise.all(wanted.map(([, mount]) => this.#examine(mount)));
    const survey: Survey = { partitions: {}, skipped: [] };
    wanted.forEach(([key, { mountpoint }], index) => {
      const answer = answers[index] as Partition | string;
      if (typeof answer === 'string') survey.skipped.push({ mountpoint, reason: answer });
      else if (answer.total > 0) survey.partitions[key] = answer;
    });
    return survey;
  }
}
