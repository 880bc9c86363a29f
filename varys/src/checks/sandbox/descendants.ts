import { spawnSync } from 'node:child_process';

/**
 * Ends every process under this one. Node cannot exit while a thread waits in `execSync`, so a
 * command that hangs there would otherwise outlast its deadline.
 */
export function endDescendants(): void {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' });
  const pairs = [...(stdout ?? '').matchAll(/(\d+) +(\d+)/g)].map(
    ([, pid, parent]) => [Number(pid), Number(parent)] as const,
  );
  const family = new Set([process.pid]);
  for (const member of family)
    for (const [pid, parent] of pairs) if (parent === member) family.add(pid);
  family.delete(process.pid);
  for (const pid of family) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended by itself, as ps has.
    }
  }
}
