import { execFile } from 'node:child_process';
import { statfs } from 'node:fs/promises';
import type { Mount } from './mounts.ts';

export interface Space {
  readonly bsize: number;
  readonly blocks: number;
  readonly bfree: number;
  readonly bavail: number;
  readonly files: number;
  readonly ffree: number;
}

const SERVED_ELSEWHERE =
  /^(?:nfs\d*|cifs|smb\w*|afpfs|afs|webdav|ceph|glusterfs|lustre|9p|virtiofs|(?:mac|osx)?fuse(?:\..*)?)$/;
const LINUX_FORMAT = '{"bsize":%S,"blocks":%b,"bfree":%f,"bavail":%a,"files":%c,"ffree":%d}';
const PORTABLE_PROBE = 'console.log(JSON.stringify(fs.statfsSync(process.argv[1])))';

/** A statfs that hangs would hold one of Node's four threads for good, and block its exit. */
function probeFromChild(mountpoint: string): Promise<Space> {
  const [command, ...args] =
    process.platform === 'linux'
      ? ['stat', '-f', '-c', LINUX_FORMAT]
      : [process.execPath, '-e', PORTABLE_PROBE];
  return new Promise<string>((resolve, reject) => {
    execFile(
      command as string,
      [...args, mountpoint],
      { timeout: 5000, killSignal: 'SIGKILL' },
      (error, stdout, stderr) =>
        error ? reject(new Error(stderr.trim() || error.message)) : resolve(stdout),
    );
  }).then(JSON.parse);
}

export function probe({ mountpoint, type }: Mount): Promise<Space> {
  return SERVED_ELSEWHERE.test(type) ? probeFromChild(mountpoint) : statfs(mountpoint);
}
