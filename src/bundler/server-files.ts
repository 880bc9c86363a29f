// The files that the server's code leads to, as far as the browser's build can know them.
import { resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { filesBehind } from '../assets/component-styles.ts';

export type ServerFiles = (config: ResolvedConfig) => string[];

/** The entry of `vite build --ssr` is not among the starts, since the browser's build is not told of it. */
export function serverFiles(
  foldersIn: (root: string) => string[],
  app: string | undefined,
): ServerFiles {
  return ({ environments, root }) => {
    const given = environments.ssr?.input ?? [];
    const inputs = typeof given === 'string' ? [given] : Object.values(given);
    const entries = inputs.concat(app ?? []).map((file) => resolve(root, file));
    return filesBehind(foldersIn(root), entries);
  };
}
