// Reads what a Monitoring Plugin prints.
import type { Figure } from '../../../result.ts';

export interface PluginOutput {
  readonly output: string;
  readonly long_output: string;
  readonly perfdata: Figure[];
}

const DATUM = /(?<=^|\s)(?:'((?:[^']|'')+)'|([^\s='][^\s=]*))=(\S+)/g;
const VALUE = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)(\D*)$/i;

function numberOf(text = ''): number | undefined {
  const value = Number.parseFloat(VALUE.exec(text)?.[1]?.replace(',', '.') ?? '');
  return Number.isFinite(value) ? value : undefined;
}

/** A threshold is a range. Only its upper end is kept, and only if the range is the good one. */
function upperEndOf(range = ''): number | undefined {
  return range.startsWith('@') ? undefined : numberOf(range.slice(range.indexOf(':') + 1));
}

function parsePerfdata(text: string): Figure[] {
  return [...text.matchAll(DATUM)].flatMap(([, quoted, bare = '', data = '']) => {
    const [first = '', warn, fail, min, max] = data.split(';');
    const value = numberOf(first);
    // A plugin writes U for a value that it could not get.
    if (value === undefined) return [];
    return {
      name: quoted?.replaceAll("''", "'") ?? bare,
      value,
      unit: VALUE.exec(first)?.[2] || undefined,
      warn: upperEndOf(warn),
      fail: upperEndOf(fail),
      min: numberOf(min),
      max: numberOf(max),
    };
  });
}

/** Performance data follows a `|` on the first line, and the first `|` after that line. */
export function parsePluginOutput(text: string): PluginOutput {
  const [first = '', ...rest] = text.split(/\r?\n/);
  const [output = '', data = ''] = first.split(/\|(.*)/s);
  const [longOutput = '', moreData = ''] = rest.join('\n').split(/\|(.*)/s);
  return {
    output: output.trim(),
    long_output: longOutput.trim(),
    perfdata: parsePerfdata(`${data} ${moreData}`),
  };
}
