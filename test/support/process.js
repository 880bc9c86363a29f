import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs a command to its end. A failing status is a result, not an error. */
export function run(command, args, { input, ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(command, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {});
    child.stdin.end(input);
  });
}

/** Runs a command that must succeed, and gives what it printed. */
export async function output(command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}: ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** Starts a server process, and resolves once it prints its address. */
export function startServer(args, options) {
  const child = spawn(process.execPath, args, options);
  const exited = once(child, 'exit');
  let printed = '';
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      printed += chunk;
      const origin = /https?:\/\/127\.0\.0\.1:\d+/.exec(printed)?.[0];
      const stop = (signal) => {
        child.kill(signal);
        return exited;
      };
      if (origin) resolve({ origin, stop, child, printed: () => printed });
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`The server ended:\n${printed}`)));
  });
}
