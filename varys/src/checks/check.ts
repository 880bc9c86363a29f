import type { InputProblem } from '../errors.ts';
import type { Findings } from '../result.ts';
import type { Definitions } from './references.ts';

export type Values = Readonly<Record<string, unknown>>;

/** The part of JSON Schema that Varys reads. */
export interface FieldSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly format?: string;
  readonly enum?: readonly unknown[];
  readonly items?: FieldSchema;
  readonly properties?: Readonly<Record<string, FieldSchema>>;
  readonly prefixItems?: readonly FieldSchema[];
  readonly additionalProperties?: FieldSchema | boolean;
  readonly anyOf?: readonly FieldSchema[];
  readonly restricted?: boolean;
  readonly secret?: boolean;
}

export interface Field {
  readonly name: string;
  readonly schema: FieldSchema;
  readonly isRequired: boolean;
  /** Its default, which `schema` leaves out if it is secret. */
  readonly fallback: unknown;
  readonly isSecret: boolean;
  /** The secrets in its defaults, at any depth. */
  readonly secrets: readonly string[];
  /** It names something for the server to touch, so no remote caller may choose it. */
  readonly isRestricted: boolean;
}

/** A check as plain data, which can cross between threads. */
export interface CheckDescription {
  readonly name: string;
  readonly description: string;
  readonly deadline: number;
  readonly fields: readonly Field[];
  /** What the `$ref`s in recursive fields point at. */
  readonly definitions?: Definitions;
}

/** `validate` only checks the input. */
export type Mode = 'validate' | 'collect' | 'test';

/** The findings as JSON, or what is wrong with the input. */
export type Outcome =
  { readonly findings: string } | { readonly problems: readonly InputProblem[] };

export interface Terms {
  readonly deadline: number;
  /** Texts to hide in what the check prints. */
  readonly secrets: readonly string[];
}

export interface Execution {
  /** Never rejects. */
  readonly outcome: Promise<Outcome>;
  abort(): void;
  /** Milliseconds since it began, if it may have to wait for a thread first. */
  age?(): number;
}

export interface Check extends CheckDescription {
  /** Why it cannot run, if it stands in for a check whose file did not load. */
  readonly problem?: string;
  /** It is the built-in Push, and no check of the user's with that name. */
  readonly isPush?: boolean;
  /** How many of its runs may be under way at once, if not the usual number. */
  readonly atOnce?: number | undefined;
  /** The deadline that these values need, if they hold a timeout. */
  deadlineFor?(values: Values): number;
  start(values: Values, mode: Mode, terms: Terms): Execution;
}

export function failedOutcome(input: Values, error: string): Outcome {
  const findings: Findings = { input, info: null, test_result: null, error };
  return { findings: JSON.stringify(findings) };
}
