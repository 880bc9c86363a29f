// What a build takes in, under the names that templates use. Development asks too, so the two agree.
import { resolve } from 'node:path';
import type { ResolvedConfig } from 'vite';
import { nameFrom, statOf } from '../files/scan.ts';

export function inputsOf({ environments, root }: ResolvedConfig): string[] {
  const { input, build } = environments.client as (typeof environments)[string];
  const given = build.rollupOptions.input ?? input ?? [];
  const files = typeof given === 'string' ? [given] : Object.values(given);
  return files.map((file) =>
    nameFrom(root, resolve(statOf(resolve(root, file)) ? root : '.', file)),
  );
}
