import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fail } from '../core/errors.ts';
import { LARGEST_FILE, readBytes } from '../views/files/text.ts';

/** The bytes of a file, or of standard input for `-`. */
export async function readInput(file: string): Promise<Buffer> {
  if (file !== '-') return readBytes(file);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > LARGEST_FILE)
      fail('UNREADABLE', 'Standard input is larger than the limit of 64 MiB.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Writes to a file, making its folder, or else to standard output. */
export function writeOutput(file: string | undefined, content: string | Uint8Array): void {
  if (!file || file === '-') {
    process.stdout.write(content);
    return;
  }
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}
