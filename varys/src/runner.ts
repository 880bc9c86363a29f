import { v7 as timeOrderedId } from 'uuid';
import { failedOutcome, type Mode, type Outcome, type Values } from './checks/check.ts';
import type { Target } from './checks/target.ts';
import { formatDuration } from './duration.ts';
import { InputError, messageOf } from './errors.ts';
import { within } from './promises.ts';
import { type Findings, type Result, statusOf } from './result.ts';
import type { Entry, Store } from './store/store.ts';

export function outcomeWithin(
  { check, deadline }: Target,
  values: Values,
  mode: Mode,
): Promise<Outcome> {
  const { outcome, abort } = check.start(values, mode);
  return within(deadline, outcome, () => {
    abort();
    return failedOutcome(values, `No answer within the deadline of ${formatDuration(deadline)}`);
  });
}

/** The input as a result shows it: with defaults, even if the check never got to them, and no secrets. */
function shownInput({ check }: Target, input: Values, timestamp: string): Values {
  const shown: Record<string, unknown> = { check_name: check.name, timestamp };
  for (const { name, schema } of check.fields) {
    const value = input[name] === undefined ? schema.default : input[name];
    if (value !== undefined) shown[name] = schema.secret ? '(hidden)' : value;
  }
  return shown;
}

/** Runs checks and stores each result before giving it. */
export class Runner {
  readonly host: string;
  readonly #store: Store;

  constructor(host: string, store: Store) {
    this.host = host;
    this.#store = store;
  }

  /** Rejects only for bad input, of which nothing is stored. */
  async run(target: Target, values: Values, mode: 'collect' | 'test'): Promise<Entry> {
    const timestamp = new Date().toISOString();
    const id = timeOrderedId();
    const start = performance.now();
    const outcome = await outcomeWithin(target, values, mode);
    if ('problems' in outcome) throw new InputError(outcome.problems);
    const findings: Findings = JSON.parse(outcome.findings);
    const result: Result = {
      id,
      timestamp,
      host: this.host,
      check: target.name,
      status: statusOf(findings),
      duration_ms: Math.round(performance.now() - start),
      ...findings,
      input: shownInput(target, findings.input, timestamp),
    };
    const answer = { result, json: JSON.stringify(result) };
    try {
      await this.#store.add(answer);
      return answer;
    } catch (error) {
      const unkept: Result = { ...result, stored: false, store_error: messageOf(error) };
      return { result: unkept, json: JSON.stringify(unkept) };
    }
  }
}
