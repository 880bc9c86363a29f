import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { within } from '../../../promises.ts';

const LONGEST_OUTPUT = 65_536;

export interface Finished {
  /** Its exit status, or the signal that ended it. */
  readonly status: number | string;
  readonly stdout: string;
  readonly stderr: string;
}

const running = new Set<() => void>();

/** In groups of their own, programs do not get the signal that ends Varys. */
export function endRunningPrograms(): void {
  for (const end of running) end();
}

/** Keeps the start, and reads on so that the program never blocks on a full pipe. */
function collect(stream: Readable): () => string {
  let text = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    text += chunk.slice(0, LONGEST_OUTPUT - text.length);
  });
  return () => text;
}

/** Runs a program with no shell, in a process group of its own that ends with it. */
export async function runProgram(
  command: string,
  args: readonly string[],
  signal: AbortSignal,
): Promise<Finished> {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const endGroup = (): void => {
    try {
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Nothing of it is left.
    }
  };
  signal.addEventListener('abort', endGroup);
  running.add(endGroup);
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  const closed = new Promise<unknown>((resolve) => child.once('close', resolve));
  const [code, signalName] = await once(child, 'exit').finally(() => running.delete(endGroup));
  signal.removeEventListener('abort', endGroup);
  endGroup();
  // A daemon that left the group may still hold the pipes.
  await within(500, closed, () => [child.stdout.destroy(), child.stderr.destroy()]);
  return { status: code ?? signalName, stdout: stdout(), stderr: stderr() };
}
