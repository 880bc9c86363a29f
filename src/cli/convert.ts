import { type ConvertOptions, convert } from '../convert/convert.ts';
import { decodeHtml } from '../convert/decode.ts';
import { readInput, refuseOverwriting, writeOutput } from './io.ts';

interface ConvertFlags extends ConvertOptions {
  readonly encoding?: string;
  readonly output?: string;
}

export async function convertCommand(file: string, flags: ConvertFlags): Promise<void> {
  refuseOverwriting(flags.output, [file]);
  const text = decodeHtml(await readInput(file), flags.encoding);
  const { code, notes } = convert(text, { ...flags, file });
  writeOutput(flags.output, code);
  for (const note of notes) console.error(`caribou: ${note}`);
}
