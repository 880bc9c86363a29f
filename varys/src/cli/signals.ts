import { endRunningPrograms } from '../checks/builtin/plugin/spawn.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
let stopGracefully: (() => void) | undefined;

function onSignal(signal: NodeJS.Signals): void {
  const stop = stopGracefully;
  stopGracefully = undefined;
  if (stop) {
    stop();
    return;
  }
  endRunningPrograms();
  process.off(signal, onSignal).kill(process.pid, signal);
}

/** Makes a signal end the programs that checks are running, and then this process. */
export function handleSignals(): void {
  for (const signal of SIGNALS) process.on(signal, onSignal);
}

/** Resolves at the next signal, in place of that. A second one ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    stopGracefully = resolve;
  });
}
