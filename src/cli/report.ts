import { CaribouError } from '../core/errors.ts';
import { showExcerpt } from '../syntax/excerpts.ts';

/** The message alone where it says enough, and the stack where it does not. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  showExcerpt(error, true);
  if (error instanceof CaribouError || 'syscall' in error) return error.message;
  return 'line' in error ? `${error.name}: ${error.message}` : (error.stack ?? error.message);
}

export function reportFailure(error: unknown): void {
  console.error(`caribou: ${describeFailure(error)}`);
  process.exitCode = 1;
}
