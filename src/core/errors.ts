import { OUTSIDE, out, templatePath } from './state.ts';

export type ErrorCode =
  | 'ASYNC_BLOCK'
  | 'ATTRIBUTES_SENT'
  | 'CANNOT_WAIT'
  | 'ENCODING'
  | 'IMPORT'
  | 'INVALID_ATTRIBUTE'
  | 'INVALID_CONFIG'
  | 'INVALID_CONTENT'
  | 'INVALID_NAME'
  | 'INVALID_OPTION'
  | 'INVALID_PROPS'
  | 'INVALID_VIEW'
  | 'MAX_BYTES'
  | 'MAX_DEPTH'
  | 'NO_ELEMENT'
  | 'NO_TEMPLATE'
  | 'OUTLET_SENT'
  | 'OUTSIDE_RENDER'
  | 'STALE_MODULE'
  | 'SYNTAX'
  | 'TAG_AS_VALUE'
  | 'TIMEOUT'
  | 'UNKNOWN_ASSET'
  | 'UNKNOWN_FRAGMENT'
  | 'UNKNOWN_LAYOUT'
  | 'UNKNOWN_OUTLET'
  | 'UNKNOWN_TEMPLATE'
  | 'UNKNOWN_VIEW'
  | 'UNREADABLE'
  | 'UNTRUSTED_CODE'
  | 'VOID_CONTENT';

/** Every error the library throws. */
export class CaribouError extends Error {
  override readonly name: string = 'CaribouError';
  /** Stable across releases, unlike the message. */
  readonly code: ErrorCode;
  /** The templates being shown when it arose, outermost first. */
  readonly path: readonly string[];

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    const path = templatePath();
    super(path.length ? `${message}\n  in template ${describePath(path)}` : message, options);
    this.code = code;
    this.path = path;
  }
}

/** Runaway recursion makes a path of a thousand names; its end is the useful part. */
export function describePath(path: readonly string[]): string {
  return (path.length > 12 ? [path[0], '…', ...path.slice(-10)] : path).join(' > ');
}

export function fail(code: ErrorCode, message: string): never {
  throw new CaribouError(code, message);
}

export function requireRender(what: string): void {
  if (out.mode & OUTSIDE) {
    fail(
      'OUTSIDE_RENDER',
      `${what} was called outside a render, or after an await. Use render(() => …), and defer() to wait for data. For a template's HTML, call render('name') on its instance, not the method.`,
    );
  }
}

export function failTooDeep(cause?: Error): never {
  const limit = cause ? 'the call stack allows' : `maxDepth (${out.scope.render.maxDepth})`;
  throw new CaribouError(
    'MAX_DEPTH',
    `Nested deeper than ${limit}. Look for endless recursion.`,
    cause && { cause },
  );
}

/** Names a value's kind without showing its data, which may be private. */
export function describe(value: unknown): string {
  if (typeof value === 'symbol') return String(value);
  if (value == null) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  const kind: unknown =
    Object.getPrototypeOf(value)?.constructor?.name ??
    Reflect.get(value, Symbol.toStringTag) ??
    'Object';
  return kind !== 'Object'
    ? `an instance of ${kind || 'a class'}`
    : `a plain object {${Object.keys(value).slice(0, 5).join(', ')}}`;
}
