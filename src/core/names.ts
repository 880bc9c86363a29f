import { describe, fail } from './errors.ts';

const XML_NAME = /^[a-z_\xc0-\ud7ff][\w.:\-\xb7\xc0-\ud7ff]{0,255}$/i;
const TAG_NAME = /^[a-z_\xc0-\ud7ff][\w.:\-\xb7\xc0-\ufffd]{0,255}$/i;
// A leading + or - belongs to attr().
const ATTRIBUTE_NAME = /^(?![+-])[^\0- "'<>/=\x7f-\x9f]{1,256}$/;

const VOID =
  /^(?:area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/i;

export function isVoidName(name: string): boolean {
  return VOID.test(name);
}

export function isXmlName(name: string): boolean {
  return XML_NAME.test(name);
}

export function isTagName(name: unknown): name is string {
  return typeof name === 'string' && TAG_NAME.test(name);
}

export function isAttributeName(name: unknown): name is string {
  return typeof name === 'string' && ATTRIBUTE_NAME.test(name);
}

export function failName(name: unknown, kind: string): never {
  const shown = typeof name === 'string' ? JSON.stringify(name.slice(0, 60)) : describe(name);
  return fail(
    'INVALID_NAME',
    `${shown} is not a valid ${kind} name. Use up to 256 letters, digits and hyphens.`,
  );
}

/** The lower-case name without its namespace prefix, by which guards are chosen. */
export function localName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1).toLowerCase();
}

/** Remembers what `describeName` gives. Names can come from data, so the store is bounded. */
export function cacheByName<T>(describeName: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    let value = known.get(name);
    if (value === undefined) {
      value = describeName(name);
      if (known.size >= 2000) known.clear();
      if (name.length <= 1000) known.set(name, value);
    }
    return value;
  };
}
