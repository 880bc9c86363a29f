import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { promisify } from 'node:util';

export interface RunningProcess {
  readonly pid: number;
  readonly parent: number;
  /** Its session, or its process group where `ps` tells no session. */
  readonly session: number;
  /** Every name it may go by. */
  readonly names: readonly string[];
  readonly commandLine: string;
}

const KERNEL_NAME_LENGTH = 15;

async function fromProc(pid: string): Promise<RunningProcess | undefined> {
  // It may end while it is being read.
  const read = (file: string): Promise<string> =>
    readFile(`/proc/${pid}/${file}`, 'utf8').catch(() => '');
  const [, name, state, parent, session] =
    /^\d+ \((.*)\) (\S) (\d+) \S+ (\S+)/s.exec(await read('stat')) ?? [];
  if (name === undefined || state === 'Z') return undefined;
  const args = (await read('cmdline')).split('\0');
  const [program = '', ...others] = args.slice(0, 3).map((each) => basename(each));
  // The kernel cuts the name short. A script's whole name follows its interpreter.
  const whole =
    name.length === KERNEL_NAME_LENGTH ? others.filter((each) => each.startsWith(name)) : [];
  return {
    pid: Number(pid),
    parent: Number(parent),
    session: Number(session),
    names: [name, program, ...whole],
    commandLine: args.join(' ').trim(),
  };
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
  const [parents, groups] = [await list('ppid'), await list('pgid')];
  return [...programs].map(([pid, program]) => ({
    pid,
    parent: Number(parents.get(pid)),
    session: Number(groups.get(pid)),
    names: [basename(program)],
    commandLine: lines.get(pid) ?? '',
  }));
}

/**
 * Leaves out this process, the shells and wrappers that started it, and copies of them, whose
 * command lines may name what is looked for. A daemon above them, such as cron, stays.
 */
function withoutOwn(all: readonly RunningProcess[]): RunningProcess[] {
  const byPid = new Map(all.map((each) => [each.pid, each]));
  const self = byPid.get(process.pid);
  const line = new Set<RunningProcess>();
  for (let each = self; each && !line.has(each); each = byPid.get(each.parent)) line.add(each);
  const args = process.argv.slice(2).join(' ');
  const isInvolved = ({ session, commandLine }: RunningProcess): boolean =>
    session === self?.session ||
    /\bvarys\b/.test(commandLine) ||
    (!!args && commandLine.includes(` ${args}`));
  const own = new Set([...line].map(({ commandLine }) => commandLine));
  return all.filter((each) => !(own.has(each.commandLine) && isInvolved(each)));
}

async function readProcesses(platform: string): Promise<RunningProcess[]> {
  const all = platform === 'linux' ? [] : await fromPs();
  const pids =
    platform === 'linux' ? (await readdir('/proc')).filter((name) => /^\d+$/.test(name)) : [];
  // A few at a time, to stay under the limit on open files.
  for (let from = 0; from < pids.length; from += 32) {
    for (const found of await Promise.all(pids.slice(from, from + 32).map(fromProc)))
      if (found) all.push(found);
  }
  return withoutOwn(all);
}

let reading: Promise<RunningProcess[]> | undefined;

/** The living processes, but for Varys and what started it. Runs that overlap share one reading. */
export function listProcesses(platform: string = process.platform): Promise<RunningProcess[]> {
  reading ??= readProcesses(platform).finally(() => {
    reading = undefined;
  });
  return reading;
}
