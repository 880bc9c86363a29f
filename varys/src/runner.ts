import { failedOutcome, type Mode, type Outcome, type Values } from './checks/check.ts';
import { hideIn, parseWithoutSecrets, secretsIn } from './checks/secrets.ts';
import type { Target } from './checks/target.ts';
import { Turns } from './checks/turns.ts';
import { formatDuration } from './duration.ts';
import { InputError, messageOf } from './errors.ts';
import { idAfter, laterId } from './ids.ts';
import { within } from './promises.ts';
import { outranks, type Result, statusOf } from './result.ts';
import type { Entry, Store } from './store/store.ts';

const LONGEST_ERROR = 4000;

function secretsOf({ check, secrets = [] }: Target, values: Values): string[] {
  return [...secrets, ...secretsIn(check.fields, values)];
}

export async function outcomeWithin(
  target: Target,
  values: Values,
  mode: Mode,
  secrets = secretsOf(target, values),
): Promise<Outcome> {
  const { check, deadline } = target;
  const { outcome, abort, age = () => deadline } = check.start(values, mode, { deadline, secrets });
  for (let left = deadline; left > 0; left = deadline - age()) {
    const found = await within(left, outcome, () => undefined);
    if (!found) continue;
    if ('findings' in found) return found;
    return {
      problems: found.problems.map((each) => ({ ...each, message: hideIn(each.message, secrets) })),
    };
  }
  abort();
  return failedOutcome(values, `No answer within the deadline of ${formatDuration(deadline)}`);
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
    const secrets = secretsOf(target, values);
    const outcome = await outcomeWithin(target, values, mode, secrets);
    if ('problems' in outcome) throw new InputError(outcome.problems);
    const duration = Math.round(performance.now() - start);
    const findings = parseWithoutSecrets(outcome.findings, target.check.fields, secrets);
    return {
      id: await id,
      timestamp,
      host: this.host,
      check: target.name,
      status: statusOf(findings),
      duration_ms: duration,
      stale_at: staleAt(target, now),
      summary: findings.summary,
      // Cut only now, since a secret that is cut in two is not found.
      error: findings.error?.slice(0, LONGEST_ERROR),
      input: { check_name: target.check.name, timestamp, ...findings.input },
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
