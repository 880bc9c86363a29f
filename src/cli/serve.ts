// No module runs twice in a process, so a worker makes the pages, and a new one takes over after an
// edit to a module. This process holds the port meanwhile.
import cluster, { type Worker } from 'node:cluster';
import { fail } from '../core/errors.ts';
import type { LayoutFlag } from './open-views.ts';

function startWorker(replaced?: Worker): Worker {
  const worker = cluster.fork();
  let isReplaced = false;
  worker.once('listening', () => replaced?.isConnected() && replaced.send('retire'));
  worker.on('message', (message) => {
    if (message !== 'restart' || isReplaced) return;
    isReplaced = true;
    startWorker(worker);
  });
  worker.once('exit', (status) => isReplaced || process.exit(status ?? 1));
  return worker;
}

export async function serveCommand(
  place: string,
  flags: LayoutFlag & { port: string },
): Promise<void> {
  if (!/^\d+$/.test(flags.port) || Number(flags.port) > 65_535) {
    fail('INVALID_OPTION', `--port takes a number up to 65535, not "${flags.port}".`);
  }
  if (cluster.isPrimary) {
    // Elsewhere than on Windows this is the default. It lets the port outlive a worker.
    cluster.schedulingPolicy = cluster.SCHED_RR;
    return void startWorker();
  }
  const { startPreview } = await import('./serve/preview.ts');
  await startPreview(place, flags).catch((error) => {
    // Or the channel to the first process would keep this one alive.
    cluster.worker?.disconnect();
    throw error;
  });
}
