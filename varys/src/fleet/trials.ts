// The tests that alerts hear of. When one finds trouble, what its instance depends on is tested too.
import type { Target } from '../checks/target.ts';
import { isFailure, isTrouble, type Result } from '../result.ts';

interface Parts {
  find(name: string): Target | undefined;
  /** The causes of an instance whose trouble nothing but its tests will find to be over. */
  unattended(instance: Target): string[];
  run(instance: Target, onTurn?: () => void): Promise<Result>;
  observe(result: Result, isBehindCause: boolean): Promise<void>;
}

/** Its times only put events in order. */
interface Trial {
  readonly result: Result;
  readonly began: number;
  readonly ended: number;
  /** When a run last found that a failure was over. */
  readonly recovered: number;
  /** When the alerts last heard of this instance. */
  counted: number;
}

/** A test and those that it sets off. `previous` is when the last such round was over. */
interface Round {
  readonly began: number;
  readonly previous: number;
}

export class Trials {
  readonly #parts: Parts;
  readonly #last = new Map<string, Trial>();
  /** Not by name: a reload may turn a dependency round, and two lines would then wait for each other. */
  readonly #lines = new Map<Target, Promise<unknown>>();
  #time = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  lastOf(name: string): Result | undefined {
    return this.#last.get(name)?.result;
  }

  isUnderWay(name: string): boolean {
    return this.#lines.has(this.#parts.find(name) as Target);
  }

  isFailing(name: string): boolean {
    const status = this.lastOf(name)?.status ?? 'passed';
    // Nobody is told of a job whose reports cannot be read, so it must hold nothing back.
    return this.#parts.find(name)?.job ? status === 'failed' : isFailure(status);
  }

  test(instance: Target, onTurn?: () => void): Promise<Result> {
    return this.#inLine(instance, () => this.#try(instance, undefined, onTurn));
  }

  async settled(): Promise<void> {
    while (this.#lines.size) await Promise.all(this.#lines.values());
  }

  #inLine<T>(instance: Target, work: () => Promise<T>): Promise<T> {
    const turn = (this.#lines.get(instance) ?? Promise.resolve()).then(work);
    const leave = (): unknown => this.#lines.get(instance) === end && this.#lines.delete(instance);
    const end: Promise<unknown> = turn.then(leave, leave);
    this.#lines.set(instance, end);
    return turn;
  }

  async #try(instance: Target, round: Round | undefined, onTurn?: () => void): Promise<Result> {
    const began = ++this.#time;
    const result = await this.#parts.run(instance, onTurn);
    const ended = ++this.#time;
    const last = this.#last.get(instance.name);
    const isOver = this.isFailing(instance.name) && !isFailure(result.status);
    const recovered = isOver ? ended : (last?.recovered ?? 0);
    const trial = { result, began, ended, recovered, counted: last?.counted ?? 0 };
    this.#last.set(instance.name, trial);
    const current = this.#parts.find(instance.name);
    const causes =
      (current &&
        (isTrouble(result.status) ? current.dependsOn : this.#parts.unattended(current))) ??
      [];
    const own = round ?? { began, previous: trial.counted };
    const blamed = await Promise.all(causes.map((name) => this.#isToBlame(name, trial, own)));
    // Many dependents that ask about one blip must not add up to `after`.
    if (round && last?.result.status === result.status && last.counted > round.previous)
      return result;
    await this.#parts.observe(result, blamed.includes(true));
    trial.counted = ++this.#time;
    return result;
  }

  /** Whether a cause fails now, or may still have been failing when the dependent's `trial` began. */
  async #isToBlame(name: string, trial: Trial, round: Round): Promise<boolean> {
    const cause = this.#parts.find(name);
    if (!cause) return false;
    return this.#inLine(cause, async () => {
      const { began = 0, ended = 0 } = this.#last.get(name) ?? {};
      // Dependents share a test. A pass clears the cause only if it began after their trouble.
      const isFresh = this.isFailing(name) ? ended > round.began : began > trial.ended;
      if (!isFresh) await this.#try(cause, round);
      return this.isFailing(name) || (this.#last.get(name)?.recovered ?? 0) > trial.began;
    });
  }
}
