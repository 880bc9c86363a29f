import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';

export interface RunningProcess {
  readonly pid: number;
  /** Every name it may go by. */
  readonly names: readonly string[];
  readonly commandLine: string;
}

const KERNEL_NAME_LENGTH = 15;

async function fromProc(pid: string): Promise<RunningProcess | undefined> {
  // It may end while it is being read.
  const read = (file: string): Promise<string> =>
    readFile(`/proc/${pid}/${file}`, 'utf8').catch(() => '');
  const [, name, state] = /^\d+ \((.*)\) (\S)/s.exec(await read('stat')) ?? [];
  if (name === undefined || state === 'Z') return undefined;
  const args = (await read('cmdline')).split('\0');
  const [program = '', ...others] = args.slice(0, 3).map((each) => basename(each));
  // The kernel cuts the name short. A script's whole name follows its interpreter.
  const whole =
    name.length === KERNEL_NAME_LENGTH ? others.filter((each) => each.startsWith(name)) : [];
  return { pid: Number(pid), names: [name, program, ...whole], commandLine: args.join(' ').trim() };
}

async function fromPs(): Promise<RunningProcess[]> {
  const list = async (column: string): Promise<Map<number, string>> => {
    const { stdout } = await promisify(execFile)('ps', ['-axww', '-o', `pid=,state=,${column}=`], {
      maxBuffer: 2 ** 26,
    });
    return new Map(
      [...stdout.matchAll(/^ *(\d+) +[^Z ]\S* +(.*)$/gm)].map(([, pid, text = '']) => [
        Number(pid),
        text,
      ]),
    );
  };
  const [programs, lines] = [await list('comm'), await list('args')];
  return [...programs].map(([pid, program]) => ({
    pid,
    names: [basename(program)],
    commandLine: lines.get(pid) ?? '',
  }));
}

/** The living processes, but for this one. */
export async function listProcesses(
  platform: string = process.platform,
): Promise<RunningProcess[]> {
  const all = platform === 'linux' ? [] : await fromPs();
  const pids =
    platform === 'linux' ? (await readdir('/proc')).filter((name) => /^\d+$/.test(name)) : [];
  // A few at a time, to stay under the limit on open files.
  for (let from = 0; from < pids.length; from += 32) {
    for (const found of await Promise.all(pids.slice(from, from + 32).map(fromProc)))
      if (found) all.push(found);
  }
  return all.filter(({ pid }) => pid !== process.pid);
}
