import type { Schedule } from '../config/schedule.ts';
import { failInput } from '../errors.ts';
import type { Terms } from '../push/job.ts';
import type { Check, Field, Values } from './check.ts';
import { convertValue } from './inputs.ts';

/** What a command or a route runs: a check, or a named instance of one with its inputs fixed. */
export interface Target {
  readonly name: string;
  readonly description: string;
  /** For the store and its dashboards: without what came from the environment. */
  readonly storedDescription?: string;
  readonly check: Check;
  readonly deadline: number;
  readonly isInstance: boolean;
  readonly fixed: Values;
  /** Texts that its results must not show. */
  readonly secrets?: readonly string[];
  readonly tags: readonly string[];
  readonly schedule?: Schedule | undefined;
  /** Milliseconds after which its result is stale, whatever its schedule. */
  readonly staleAfter?: number | undefined;
  /** The instances whose failure holds back its alerts. */
  readonly dependsOn?: readonly string[] | undefined;
  /** For an instance of Push. */
  readonly job?: Terms;
}

export function targetOf(check: Check): Target {
  const { name, description, deadline } = check;
  return { name, description, check, deadline, isInstance: false, fixed: {}, tags: [] };
}

/** The deadline when none is given: the check's own, or longer to outlast a timeout in `values`. */
export function defaultDeadline(check: Check, values: Values): number {
  return Math.max(check.deadline, check.deadlineFor?.(values) ?? 0);
}

/** Whether it has any of `tags`. No tags at all choose every target. */
export function isChosenBy(target: Target, tags: readonly string[]): boolean {
  return !tags.length || tags.some((tag) => target.tags.includes(tag));
}

/** Whether it has a route. A check that could be aimed at something has none of its own. */
export function isServed({ isInstance, check }: Target): boolean {
  return isInstance || !check.fields.some((field) => field.isRestricted);
}

/** The inputs that a caller may give. An instance has none, so nobody can sway its verdict. */
export function openFields({ check, isInstance }: Target): readonly Field[] {
  return isInstance ? [] : check.fields;
}

/** The values to run with: the caller's, converted, or an instance's own. */
export function valuesFor(target: Target, given: Values): Values {
  const values = { ...target.fixed };
  for (const [name, value] of Object.entries(given))
    values[name] = convertValue(openField(target, name), value);
  return values;
}

export function openField(target: Target, name: string): Field {
  const open = openFields(target);
  const field = open.find((each) => each.name === name);
  if (field) return field;
  const known = open.map((each) => each.name).join(', ') || 'no input';
  return failInput(
    name,
    `${target.isInstance ? 'fixed by the configuration' : 'unknown'}; ${target.name} takes ${known}`,
  );
}

/** Targets by name, in any letter case. */
export class Targets {
  readonly all: readonly Target[];
  readonly #byKey: Map<string, Target>;

  /** A later target replaces an earlier one of its name. */
  constructor(targets: readonly Target[]) {
    this.#byKey = new Map(targets.map((target) => [target.name.toLowerCase(), target]));
    this.all = [...this.#byKey.values()];
  }

  find(name: string): Target | undefined {
    return this.#byKey.get(name.toLowerCase());
  }

  /** All that these depend on, directly or through others. */
  causesOf(instances: readonly Target[]): Set<Target> {
    const direct = ({ dependsOn = [] }: Target): Target[] =>
      dependsOn.flatMap((name) => this.find(name) ?? []);
    const causes = new Set(instances.flatMap(direct));
    for (const cause of causes) for (const next of direct(cause)) causes.add(next);
    return causes;
  }
}
