/** A failure whose message says all that its reader needs, so no stack is shown. */
export class VarysError extends Error {
  override readonly name: string = 'VarysError';
}

export interface InputProblem {
  readonly field: string;
  readonly message: string;
}

/** Bad input from a caller: status 400, or wrong usage. */
export class InputError extends VarysError {
  readonly problems: readonly InputProblem[];

  constructor(problems: readonly InputProblem[]) {
    super(problems.map(({ field, message }) => `${field}: ${message}`).join('; '));
    this.problems = problems;
  }
}

export function failInput(field: string, message: string): never {
  throw new InputError([{ field, message }]);
}

/** Anything can be thrown, and a failed connection can have an empty message. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message)
    return error.errors.map(messageOf).join('; ');
  try {
    return (error instanceof Error && error.message) || String(error);
  } catch {
    return 'An object that has no text was thrown';
  }
}

export function warn(message: string): void {
  process.stderr.write(`varys: ${message}\n`);
}
