// Servers in their own process, and a load generator on loopback.
import { execFile, spawn } from 'node:child_process';
import { promisify } from 'node:util';

/** Starts a Node program, and resolves once it prints its loopback address. */
export function startServer(args, options) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  process.once('exit', () => child.kill('SIGKILL'));
  return new Promise((resolve, reject) => {
    child.once('exit', () => reject(new Error(`${args.join(' ')} ended`)));
    child.stdout.on('data', (chunk) => {
      const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(chunk)?.[0];
      if (origin) resolve({ origin, pid: child.pid, stop: () => child.kill('SIGKILL') });
    });
  });
}

/** Measured by wrk, which leaves nearly all of the processor to the server. */
export async function requestsPerSecond(url, { seconds = 3, connections = 32, headers = [] } = {}) {
  const args = [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    ...headers.flatMap((header) => ['-H', header]),
    url,
  ];
  const { stdout } = await promisify(execFile)('wrk', args).catch((error) => {
    throw error.code === 'ENOENT' ? new Error('This benchmark needs wrk on the PATH.') : error;
  });
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs each async task in turn, `rounds` times, and gives the median of what each returned. */
export async function alternate(tasks, rounds) {
  const samples = Object.keys(tasks).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of Object.values(tasks).entries()) samples[index].push(await task());
  }
  return Object.fromEntries(
    Object.keys(tasks).map((name, index) => [name, median(samples[index])]),
  );
}

/** A task that returns how many milliseconds `work` took. */
export const timed = (work) => async () => {
  const start = performance.now();
  await work();
  return performance.now() - start;
};
