import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Call this while the process is small: on Linux a child inherits its parent's peak size. */
export function memoryBySize(cardCounts) {
  const probe = join(import.meta.dirname, 'memory-probe.js');
  return cardCounts.map((cardCount) => {
    const output = execFileSync(process.execPath, ['--expose-gc', probe, String(cardCount)]);
    return { cardCount, ...JSON.parse(output) };
  });
}
