import type { Values } from '../checks/check.ts';
import { isServed, type Target, type Targets, valuesFor } from '../checks/target.ts';
import type { Runner } from '../runner.ts';
import type { Entry } from '../store/store.ts';
import { Refusal } from './http.ts';

const MOST_RUNS = 256;
/** Lower, so that one check that hangs leaves room for the others. */
const MOST_RUNS_EACH = 64;

/** Runs checks for callers over HTTP, within the limits on what and how many. */
export class RemoteRuns {
  readonly served: readonly Target[];
  readonly #targets: Targets;
  readonly #runner: Runner;
  readonly #running = new Map<Target, number>();
  #total = 0;

  constructor(targets: Targets, runner: Runner) {
    this.served = targets.all.filter(isServed);
    this.#targets = targets;
    this.#runner = runner;
  }

  find(name: string): Target {
    const target = this.#targets.find(name);
    if (!target) throw new Refusal(404, `There is no check "${name}". GET / lists them`);
    if (isServed(target)) return target;
    const fields = target.check.fields
      .filter((field) => field.isRestricted)
      .map((field) => field.name);
    throw new Refusal(
      404,
      `${target.name} is served only as a named instance in varys.yml, since no caller may choose its ${fields.join(', ')}`,
    );
  }

  async run(target: Target, given: Values, mode: 'collect' | 'test'): Promise<Entry> {
    const values = valuesFor(target, given);
    const count = (change: number): number => {
      const running = (this.#running.get(target) ?? 0) + change;
      this.#running.set(target, running);
      this.#total += change;
      return running;
    };
    try {
      if (count(1) > MOST_RUNS_EACH || this.#total > MOST_RUNS) {
        throw new Refusal(
          503,
          `Too many runs at once: the limit is ${MOST_RUNS_EACH} of one check, ${MOST_RUNS} in all`,
          { 'retry-after': '1' },
        );
      }
      return await this.#runner.run(target, values, mode);
    } finally {
      count(-1);
    }
  }
}
