// What a project's package.json and tsconfig.json say about its files.
import { dirname } from 'node:path';
import { parseData } from '../files/data.ts';
import { findUp } from '../files/scan.ts';
import { readText } from '../files/text.ts';

/** The `type` of the nearest package.json. */
export function packageTypeOf(file: string): unknown {
  const manifest = findUp(dirname(file), 'package.json');
  return manifest && Object(parseData(readText(manifest))).type;
}
