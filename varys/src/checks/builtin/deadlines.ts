import type { Values } from '../check.ts';
import { LONGEST_DEADLINE } from '../describe.ts';

/** Time to start, and to report a timeout as the failure that it is. */
const MARGIN = 5000;

/** Monitoring Plugins take `-t SECONDS` or `--timeout=SECONDS`, perhaps with `:STATE`. */
function pluginTimeout(args: unknown): number {
  const line = Array.isArray(args) ? args.join(' ') : '';
  const given = [...line.matchAll(/(?:^| )(?:-t ?|--timeout[= ])(\d+(?:\.\d+)?)(?=$|[ :s])/g)];
  return Math.max(0, ...given.map(([, seconds]) => Number(seconds) * 1000));
}

/** The deadline that outlasts the timeout in a built-in check's input. */
export function outlasting({ timeout_ms, args }: Values): number {
  return Math.min(Number(timeout_ms) || pluginTimeout(args), LONGEST_DEADLINE) + MARGIN;
}
