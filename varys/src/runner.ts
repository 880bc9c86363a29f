import { failedOutcome, type Mode, type Outcome, type Values } from './checks/check.ts';
import { HIDDEN, parseWithoutSecrets } from './checks/secrets.ts';
import type { Target } from './checks/target.ts';
import { Turns } from './checks/turns.ts';
import { formatDuration } from './duration.ts';
import { InputError, messageOf } from './errors.ts';
import { idAfter, laterId } from './ids.ts';
import { within } from './promises.ts';
import { outranks, type Result, statusOf } from './result.ts';
import type { Entry, Store } from './store/store.ts';

export async function outcomeWithin(
  { check, deadline }: Target,
  values: Values,
  mode: Mode,
): Promise<Outcome> {
  const { outcome, abort, age = () => deadline } = check.start(values, mode, { deadline });
  for (let left = deadline; left > 0; left = deadline - age()) {
    const found = await within(left, outcome, () => undefined);
    if (found) return found;
  }
  abort();
  return failedOutcome(values, `No answer within the deadline of ${formatDuration(deadline)}`);
}

/** The input as a result shows it: with defaults, even if the check never got to them, and no secrets. */
function shownInput({ check }: Target, input: Values, timestamp: string): Values {
  const shown: Record<string, unknown> = { check_name: check.name, timestamp };
  for (const { name, fallback, isSecret } of check.fields) {
    const value = input[name] === undefined ? fallback : input[name];
    if (value !== undefined) shown[name] = isSecret ? HIDDEN : value;
  }
  return shown;
}

/** One missed run is forgiven. The margin covers delivery, and clocks that differ a little. */
function staleAt({ schedule, staleAfter, deadline }: Target, now: Date): string | undefined {
  if (staleAfter) return new Date(now.getTime() + staleAfter).toJSON() ?? undefined;
  const due = schedule?.secondAfter(now);
  return due && (new Date(due.getTime() + deadline + 5000).toJSON() ?? undefined);
}

/** Runs checks and stores each result before giving it. */
export class Runner {
  readonly host: string;
  readonly #store: Store;
  readonly #latest = new Map<string, Result>();
  readonly #turns = new Turns();
  #lastId = '';

  constructor(host: string, store: Store) {
    this.host = host;
    this.#store = store;
  }

  /** The newest verdict of each check that this process ran, whether or not it was kept. */
  latest(): Result[] {
    return [...this.#latest.values()];
  }

  /** After every id of this host so far, whichever process made it. */
  async #nextId(time: number): Promise<string> {
    const stored = await this.#store.newestId(this.host);
    this.#lastId = idAfter(laterId(this.#lastId, stored), time);
    return this.#lastId;
  }

  async #resultOf(target: Target, values: Values, mode: Mode): Promise<Result> {
    const now = new Date();
    const timestamp = now.toISOString();
    const id = this.#nextId(now.getTime());
    const start = performance.now();
    const outcome = await outcomeWithin(target, values, mode);
    if ('problems' in outcome) throw new InputError(outcome.problems);
    const duration = Math.round(performance.now() - start);
    const findings = parseWithoutSecrets(outcome.findings, target, values);
    return {
      id: await id,
      timestamp,
      host: this.host,
      check: target.name,
      status: statusOf(findings),
      duration_ms: duration,
      stale_at: staleAt(target, now),
      summary: findings.summary,
      error: findings.error,
      input: shownInput(target, findings.input, timestamp),
      info: findings.info,
      test_result: findings.test_result,
      figures: findings.figures,
    };
  }

  /** Rejects only for bad input, or with what `onTurn` throws. Then nothing is stored. */
  async run(
    target: Target,
    values: Values,
    mode: 'collect' | 'test',
    onTurn?: () => void,
  ): Promise<Entry> {
    const result = await this.#turns.take(target.check, () => {
      onTurn?.();
      return this.#resultOf(target, values, mode);
    });
    const last = this.#latest.get(target.name);
    if (!last || outranks(result, last)) this.#latest.set(target.name, result);
    const answer = { result, json: JSON.stringify(result) };
    try {
      await this.#store.add(answer);
      return answer;
    } catch (error) {
      const unkept: Result = { ...result, stored: false, store_error: messageOf(error) };
      if (this.#latest.get(target.name) === result) this.#latest.set(target.name, unkept);
      return { result: unkept, json: JSON.stringify(unkept) };
    }
  }
}
