// Commands, routes, and the prefixes of tables that stand beside each check's SQL view.
const RESERVED =
  /^(?:commands|dashboard|forget|help|history|metrics|run|serve|user)$|^(?:varys|sqlite)_/i;

/** What is wrong with the name of a check or an instance, if anything. */
export function nameProblem(name: unknown): string | undefined {
  if (typeof name !== 'string' || !/^[a-z][\w-]{0,62}$/i.test(name)) {
    return 'a name starts with a letter, and has up to 63 letters, digits, _ and -';
  }
  return RESERVED.test(name)
    ? `the name "${name}" belongs to Varys itself; choose another`
    : undefined;
}

/** `testPercent`, `test_percent` and `test-percent` are one flag. */
export function flagName(field: string): string {
  return field.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, '-').toLowerCase();
}
