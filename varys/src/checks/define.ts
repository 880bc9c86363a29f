import type { z } from 'zod';
import type { Figure, TestResult } from '../result.ts';

export interface CheckContext {
  /** Aborted when the deadline passes. */
  readonly signal: AbortSignal;
  /** The milliseconds that this run is given. */
  readonly deadline: number;
}

export interface CheckDefinition<Schema extends z.ZodObject = z.ZodObject, Info = unknown> {
  /** Its command and its route: letters, digits, `_` and `-`. */
  readonly name: string;
  readonly description?: string;
  /**
   * Gives the flags, query parameters, help and OpenAPI entry. Mark a field with
   * `.meta({ restricted: true })` if no remote caller may choose it, and with
   * `.meta({ secret: true })` to keep its value out of results. Names such as `path` and
   * `password` need no mark.
   */
  readonly input?: Schema;
  /** Milliseconds, or a text such as `'30s'`. Default 10 s. */
  readonly deadline?: number | string;
  /** Collects. What it returns must fit in JSON. */
  info(input: z.output<Schema>, context: CheckContext): Info | Promise<Info>;
  /** Judges. Without it, a test passes whenever `info` returns. */
  test?(info: NoInfer<Info>, input: z.output<Schema>): TestResult | Promise<TestResult>;
  /** One line for people. */
  summary?(info: NoInfer<Info>, input: z.output<Schema>): string;
  /** What to chart and export. Default: the numbers in `info`. */
  figures?(info: NoInfer<Info>, input: z.output<Schema>): readonly Figure[];
}

/** Defines a check. Default-export it from a file in the checks folder. */
export function defineCheck<Schema extends z.ZodObject, Info>(
  definition: CheckDefinition<Schema, Info>,
): CheckDefinition<Schema, Info> {
  return definition;
}
