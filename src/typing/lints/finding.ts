/** A mistake in a file, between two offsets of its own text. */
export interface Finding {
  readonly file: string;
  readonly start: number;
  readonly end: number;
  readonly code:
    | 'DROPPED_CONTENT'
    | 'MISPLACED_HOLE'
    | 'HIDDEN_NAME'
    | 'INCOMPLETE_KEY'
    | 'INVALID_CONTENT'
    | 'MISSING_PROPS'
    | 'UNKNOWN_ATTRIBUTE'
    | 'UNKNOWN_CLASS'
    | 'UNKNOWN_OUTLET'
    | 'UNKNOWN_TEMPLATE'
    | 'UNKNOWN_VALUE'
    | 'UNTYPED_ARGUMENT';
  readonly message: string;
}

export function findingAt(
  { file }: { readonly file: string },
  { start, end }: Pick<Finding, 'start' | 'end'>,
  code: Finding['code'],
  message: string,
): Finding {
  return { file, start, end, code, message };
}
