import { type ConvertOptions, convert } from '../convert/convert.ts';
import { decodeHtml } from '../convert/decode.ts';
import { readInput, refuseOverwriting, writeOutput } from './io.ts';

interface ConvertFlags extends ConvertOptions {
  readonly encoding?: string;
  readonly output?: string;
}

export async function convertCommand(file: string, flags: ConvertFlags): Promise<void> {
  refuseOverwriting(flags.output, [file]);
  const { text, guess } = decodeHtml(await readInput(file), flags.encoding);
  const { code, notes } = convert(text, flags);
  writeOutput(flags.output, code);
  const guessed = guess
    ? [`the HTML declares no encoding, and was read as ${guess}. If that is wrong, use --encoding.`]
    : [];
  for (const note of [...guessed, ...notes]) console.error(`caribou: ${note}`);
}
