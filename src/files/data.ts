import { parseDocument } from 'yaml';
import { errorAt, type Source } from '../syntax/location.ts';

/** A parser's own words may quote the data, so they are shown only with the excerpt. */
function mistake(source: Source, offset: number, detail: string): Error {
  const format = source.file.endsWith('.json') ? 'JSON' : 'YAML';
  return errorAt('SYNTAX', `This is not valid ${format}.`, source, offset, detail);
}

function parseYaml(source: Source, schema: 'core' | 'json'): unknown {
  const document = parseDocument(source.text, { schema, merge: true, prettyErrors: false });
  const [error] = document.errors;
  if (error) throw mistake(source, error.pos[0], error.message);
  try {
    return document.toJS();
  } catch (cause) {
    throw mistake(source, 0, (cause as Error).message);
  }
}

/** Parses JSON or YAML. An error names its place. */
export function parseData(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (cause) {
    if (!source.file.endsWith('.json')) return parseYaml(source, 'core');
    const { message } = cause as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    // JSON.parse does not always say where; the YAML parser, held to JSON's rules, does.
    if (!position) parseYaml(source, 'json');
    throw mistake(source, Number(position ?? 0), message);
  }
}
