import { isDeepStrictEqual } from 'node:util';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A path is keys joined by dots, or a JSON Pointer. */
function valueAt(document: unknown, path: string): unknown {
  const keys = path.startsWith('/')
    ? path
        .split('/')
        .slice(1)
        .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))
    : (path.replace(/^\$(?=[.[]|$)/, '').match(/[^.[\]]+/g) ?? []);
  return keys.reduce(
    (value, key) =>
      typeof value === 'object' && value && Object.hasOwn(value, key)
        ? Reflect.get(value, key)
        : undefined,
    document,
  );
}

/** What is wrong with the first "path=value" that does not hold, or null. */
export function jsonProblem(
  body: Buffer,
  expectations: readonly string[],
  quote: (text: string) => string,
): string | null {
  const document = parsed(new TextDecoder().decode(body));
  if (document === undefined) return 'the body is not JSON';
  for (const line of expectations) {
    const [path = '', wanted = ''] = line.split(/=(.*)/s, 2).map((part) => part.trim());
    const found = valueAt(document, path);
    if (found === undefined) return `the JSON has no ${path}`;
    if (found !== wanted && !isDeepStrictEqual(found, parsed(wanted)))
      return `${path} is ${quote(JSON.stringify(found))}, not ${wanted}`;
  }
  return null;
}
