import {
  LEAST_UPPER_BOUND,
  type OriginalMapping,
  originalPositionFor,
  type TraceMap,
} from '@jridgewell/trace-mapping';

/** Where a position in generated code was before one rewrite. Columns count from 0. */
export function positionBefore(
  map: TraceMap,
  { line, column }: { line: number; column: number },
): OriginalMapping | undefined {
  const position = { line, column };
  const exact = originalPositionFor(map, position);
  // Code that was added in front of a statement, such as `return`, stands for that statement.
  const found =
    exact.line === null
      ? originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND })
      : exact;
  return found.line === null ? undefined : found;
}
