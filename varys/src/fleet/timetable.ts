// Keeps the instances' schedules running, through changes of the configuration.
import type { Target } from '../checks/target.ts';

/** It never rejects. It calls `onTurn` when its wait is over, and goes on only if that is true. */
type Run = (instance: Target, onTurn: () => boolean) => Promise<void>;

/** For storing a result and judging its alerts, which may each wait for a lock. */
const MARGIN = 20_000;

/** One missed run is forgiven. It is by the clock that cannot step, so no time lies in the future. */
function overdueAt({ schedule, deadline }: Target): number {
  const now = new Date();
  const due = schedule?.secondAfter(now)?.getTime() ?? Number.POSITIVE_INFINITY;
  return performance.now() + (due - now.getTime()) + deadline + MARGIN;
}

interface Slot {
  instance: Target;
  /** When another run should have ended. */
  overdueAt: number;
  isWaiting?: boolean;
  readonly stop: () => void;
}

export class Timetable {
  readonly #run: Run;
  readonly #slots = new Map<string, Slot>();
  /** By name, since a run may outlast the schedule that began it. */
  readonly #running = new Map<string, Promise<void>>();
  /** How much longer the run of a dependent may take, since it waits for tests of its causes. */
  #causesTake = 0;
  #lastTurnAt = Number.NEGATIVE_INFINITY;

  constructor(run: Run) {
    this.#run = run;
  }

  /** A schedule that is as it was keeps its rhythm, so that no run is added or lost. */
  set(targets: readonly Target[]): void {
    const causes = new Set(targets.flatMap(({ dependsOn = [] }) => dependsOn));
    this.#causesTake = targets.reduce(
      (sum, { name, deadline }) => sum + (causes.has(name) ? 2 * deadline : 0),
      0,
    );
    for (const [name, slot] of this.#slots) {
      const next = targets.find((target) => target.name === name);
      if (next && next.schedule?.key === slot.instance.schedule?.key) slot.instance = next;
      else {
        slot.stop();
        this.#slots.delete(name);
      }
    }
    for (const instance of targets) {
      if (!instance.schedule || this.#slots.has(instance.name)) continue;
      const slot: Slot = {
        instance,
        overdueAt: overdueAt(instance),
        stop: instance.schedule.start(() => this.#fire(slot)),
      };
      this.#slots.set(instance.name, slot);
    }
  }

  /** Whether every schedule still brings runs to their end, whatever their verdicts. */
  get isOnTime(): boolean {
    const now = performance.now();
    const isMoving = now < this.#lastTurnAt + MARGIN;
    return [...this.#slots.values()].every(
      ({ instance, overdueAt, isWaiting }) =>
        now < overdueAt + (instance.dependsOn ? this.#causesTake : 0) || (isWaiting && isMoving),
    );
  }

  /** Waits for the runs under way, and calls off those that wait for their turn. */
  async stop(): Promise<void> {
    this.set([]);
    await Promise.all(this.#running.values());
  }

  async #fire(slot: Slot): Promise<void> {
    const { instance } = slot;
    const { name } = instance;
    let isReplaced = false;
    if (this.#running.has(name)) return;
    slot.overdueAt = overdueAt(slot.instance);
    slot.isWaiting = true;
    const run = this.#run(instance, () => {
      this.#lastTurnAt = performance.now();
      slot.isWaiting = false;
      slot.overdueAt = overdueAt(slot.instance);
      isReplaced = this.#slots.get(name)?.instance !== instance;
      return !isReplaced;
    });
    this.#running.set(name, run);
    await run;
    this.#running.delete(name);
    slot.overdueAt = overdueAt(slot.instance);
    // A reload came during the wait, so the run is owed to the instance that it brought.
    const next = isReplaced && this.#slots.get(name);
    if (next) await this.#fire(next);
  }
}
