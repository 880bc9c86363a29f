import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { VarysError } from '../../../errors.ts';

export interface Mount {
  readonly source: string;
  readonly mountpoint: string;
  readonly type: string;
}

function decodeOctal(text: string): string {
  return text.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
}

function foldersAbove(path: string): string[] {
  const steps = path.split('/').filter(Boolean);
  return steps.map((_, count) => `/${steps.slice(0, count).join('/')}`);
}

/** The mounts of Linux's `/proc/self/mountinfo` that no other mount hides. */
export function parseMountInfo(text: string): Mount[] {
  const entries = text.split('\n').flatMap((line) => {
    const fields = line.split(' ');
    const [id = '', parent = '', , , mountpoint = ''] = fields;
    const [type, source = ''] = fields.slice(fields.indexOf('-', 6) + 1);
    if (!mountpoint || !type) return [];
    return { id, parent, mountpoint: decodeOctal(mountpoint), type, source: decodeOctal(source) };
  });
  type Entry = (typeof entries)[number];
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  const places = new Set(
    entries
      .filter(({ id, parent }) => id !== parent)
      .map(({ parent, mountpoint }) => `${parent} ${mountpoint}`),
  );
  const isBuried = ({ id, parent, mountpoint }: Entry): boolean => {
    const above = id === parent ? undefined : byId.get(parent);
    return (
      foldersAbove(mountpoint).some((folder) => places.has(`${parent} ${folder}`)) ||
      (!!above && isBuried(above))
    );
  };
  const visible = entries.filter(
    (entry) => !places.has(`${entry.id} ${entry.mountpoint}`) && !isBuried(entry),
  );
  const byPath = new Map(
    visible.map(({ source, mountpoint, type }) => [mountpoint, { source, mountpoint, type }]),
  );
  return [...byPath.values()];
}

/** The output of macOS's `mount`. */
export function parseMountList(text: string): Mount[] {
  const lines = text.matchAll(/^(.+?) on (\/.*) \(([^,()]+)[^()]*\)$/gm);
  return [...lines].map(([, source = '', mountpoint = '', type = '']) => ({
    source,
    mountpoint,
    type,
  }));
}

export async function readMounts(platform: string = process.platform): Promise<Mount[]> {
  if (platform === 'linux') return parseMountInfo(await readFile('/proc/self/mountinfo', 'utf8'));
  if (platform === 'darwin')
    return parseMountList((await promisify(execFile)('/sbin/mount')).stdout);
  throw new VarysError(
    `DiskUsage reads the mount table of Linux and macOS only, and this is ${platform}`,
  );
}
