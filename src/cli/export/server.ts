// A site's server, run for the length of an export.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fail } from '../../core/errors.ts';
import { statOf } from '../../files/scan.ts';

const HOST = '127.0.0.1';
const SECONDS_TO_START = 60;

export const isServerFile = (name: string): boolean => /^(?!.*:\/\/).*\.[cm]?[jt]s$/.test(name);

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, HOST);
  return once(socket, 'connect')
    .then(Boolean, () => false)
    .finally(() => socket.destroy());
}

export class Server {
  readonly origin: string;
  readonly #file: string;
  readonly #port: number;
  #process: ChildProcess | undefined;

  static async of(file: string): Promise<Server> {
    if (!statOf(file)?.isFile())
      fail('UNREADABLE', `There is no server at ${file}. Build the site first.`);
    return new Server(file, await freePort());
  }

  private constructor(file: string, port: number) {
    this.origin = `http://${HOST}:${port}`;
    this.#file = file;
    this.#port = port;
  }

  async start(): Promise<void> {
    const child = spawn(process.execPath, ['--enable-source-maps', resolve(this.#file)], {
      env: { ...process.env, NODE_ENV: 'production', HOST, PORT: String(this.#port) },
      // What it prints goes with the progress, apart from the export's result.
      stdio: ['ignore', 2, 2],
    });
    this.#process = child;
    const deadline = Date.now() + SECONDS_TO_START * 1000;
    while (!(await isListening(this.#port))) {
      if (child.exitCode !== null || child.signalCode)
        fail('UNREADABLE', `${this.#file} ended before it listened, so nothing was exported.`);
      if (Date.now() > deadline) {
        fail(
          'UNREADABLE',
          `${this.#file} did not listen at ${this.origin} in ${SECONDS_TO_START} seconds. It must take its port from the variable PORT.`,
        );
      }
      await sleep(50);
    }
  }

  /** A server may ignore a gentler signal, and Windows has none. */
  stop(): void {
    this.#process?.kill('SIGKILL');
  }
}
