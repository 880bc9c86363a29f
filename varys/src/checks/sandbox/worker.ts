// The thread in which users' checks load and run.
import nodeModule from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf, warn } from '../../errors.ts';
import { type Execution, failedOutcome } from '../check.ts';
import type { CheckDefinition } from '../define.ts';
import { describeCheck } from '../describe.ts';
import { execute } from '../execute.ts';
import { batching, now, type Reply, type Request, type WorkerData } from './protocol.ts';

const port = parentPort as MessagePort;
const { files, taken, takenAt } = workerData as WorkerData;
const definitions = new Map<string, CheckDefinition>();
const running = new Map<number, Execution>();
const reply = batching<Reply>((replies) => port.postMessage(replies));
const waiting: Request[] = [];
/** Milliseconds of blocking after which a run's reply does not wait for the next run. */
const SLOW = 5;
let count = 0;

function handle(request: Request): void {
  if ('abort' in request) {
    running.get(request.abort)?.abort();
    running.delete(request.abort);
    return;
  }
  const { id, file, values, mode, deadline } = request;
  const definition = definitions.get(file);
  if (!definition) {
    reply({ id, outcome: failedOutcome(values, `${file} no longer loads`) });
    return;
  }
  const execution = execute(definition, values, mode, deadline);
  running.set(id, execution);
  void execution.outcome.then((outcome) => running.delete(id) && reply({ id, outcome }));
}

async function takeUpWaiting(): Promise<void> {
  for (const request of waiting) {
    const start = now();
    takenAt[count % takenAt.length] = start;
    if (Atomics.compareExchange(taken, 0, count, (count + 1) & 0x3fffffff) !== count) return;
    count = (count + 1) & 0x3fffffff;
    handle(request);
    // One turn to finish the run, and one to send its reply.
    if (now() - start > SLOW) await nextTurn().then(nextTurn);
  }
  waiting.length = 0;
}

process.on('uncaughtException', (error) =>
  warn(`a check threw outside its run: ${messageOf(error)}`),
);

process.setSourceMapsEnabled(true);
const hooksUrl = new URL('hooks.js', import.meta.url);
// Before these versions, `registerHooks` is missing or breaks CommonJS (nodejs/node#57327).
const MENDED_IN: Record<number, number> = { 22: 22_003, 24: 11_001, 25: 1_000 };
const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
const isMended = major > 25 || minor * 1000 + patch >= (MENDED_IN[major] ?? Infinity);
const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
if (registerHooks && isMended) registerHooks(await import(hooksUrl.href));
else nodeModule.register(hooksUrl);

// Keeps the thread alive while a file waits, so that it is reported as slow and not as gone.
port.on('message', (requests: Request[]) => {
  if (waiting.push(...requests) === requests.length) void takeUpWaiting();
});

for (const file of files) {
  try {
    const definition: CheckDefinition = (await import(pathToFileURL(file).href)).default;
    port.postMessage([{ file, check: describeCheck(definition) }] satisfies Reply[]);
    definitions.set(file, definition);
  } catch (error) {
    const isRequired = messageOf(error).startsWith("Cannot find module 'varys'");
    const problem = isRequired
      ? "use `import { defineCheck } from 'varys'`, not require"
      : messageOf(error);
    port.postMessage([{ file, problem }] satisfies Reply[]);
  }
}
