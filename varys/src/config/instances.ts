import { brokenCheck } from '../checks/broken.ts';
import { typesOf } from '../checks/inputs.ts';
import { nameProblem } from '../checks/names.ts';
import { hideIn } from '../checks/secrets.ts';
import { defaultDeadline, openField, type Target, type Targets } from '../checks/target.ts';
import { failInput, InputError } from '../errors.ts';
import type { Ledger } from '../push/ledger.ts';
import { outcomeWithin } from '../runner.ts';
import { dependenciesIn } from './dependencies.ts';
import type { ConfigFile } from './file.ts';
import { withJobs } from './jobs.ts';
import { inputFor, Scalar } from './scalars.ts';

/** Allows for a thread that has to start, whatever the instance's own deadline. */
const VALIDATION_DEADLINE = 10_000;

async function fixedValues(base: Target, input: Record<string, unknown>): Promise<Target['fixed']> {
  const values: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(input)) {
    const { schema } = openField(base, name);
    const isNull = value === null || (value instanceof Scalar && value.guess === null);
    if (!isNull || typesOf(schema).includes('null') || !typesOf(schema).length)
      values[name] = inputFor(value, schema, name);
    // An empty key is one that was not given.
    else if (value?.text)
      failInput(name, 'YAML reads this as no value. Put it in quotes, or leave the key out');
  }
  const outcome = await outcomeWithin(
    { ...base, deadline: VALIDATION_DEADLINE },
    values,
    'validate',
  );
  if ('problems' in outcome && outcome.problems.length) throw new InputError(outcome.problems);
  return values;
}

/** The named instances, each with its inputs checked against its check's schema. */
export async function instancesOf(
  file: ConfigFile,
  checks: Targets,
  hasBrokenFiles: boolean,
  ledger: Ledger,
): Promise<Target[]> {
  const dependencies = dependenciesIn(file);
  const instances = new Map<string, Target>();
  for (const [name, given] of Object.entries(file.config.instances)) {
    const path = ['instances', name];
    const problem = instances.has(name.toLowerCase())
      ? 'another instance has this name, in another letter case'
      : nameProblem(name);
    if (problem) file.fail(path, problem);
    const base = checks.find(given.check);
    if (!base && !hasBrokenFiles) {
      file.fail(
        [...path, 'check'],
        `there is no check "${given.check}"; there are ${checks.all.map((each) => each.name).join(', ')}`,
      );
    }
    const fixed = await (base && !base.check.problem
      ? fixedValues({ ...base, secrets: file.secrets }, given.input)
      : Promise.resolve({})
    ).catch((error: InputError) => {
      const { field = '', message = error.message } = error.problems?.[0] ?? {};
      return file.fail([...path, 'input', ...field.split('.')], message);
    });
    const check =
      base?.check ??
      brokenCheck(
        given.check,
        `There is no check "${given.check}": its file may be one that did not load`,
      );
    const {
      description = check.description,
      deadline = defaultDeadline(check, fixed),
      tags,
      schedule,
      stale_after: staleAfter,
    } = given;
    instances.set(name.toLowerCase(), {
      name,
      description,
      storedDescription: hideIn(description, file.secrets),
      check,
      deadline,
      isInstance: true,
      fixed,
      secrets: file.secrets.filter((secret) =>
        JSON.stringify(given.input).includes(JSON.stringify(secret).slice(1, -1)),
      ),
      tags,
      schedule,
      staleAfter,
      dependsOn: given.depends_on.length ? dependencies.get(name) : undefined,
    });
  }
  const tags = [...instances.values()].flatMap((each) => each.tags);
  for (const [key, verb] of [
    ['alerts', 'alert'],
    ['silences', 'apply'],
  ] as const) {
    file.config[key].forEach((each, index) => {
      const unused = each.tags.find((tag) => !tags.includes(tag));
      if (unused !== undefined)
        file.fail(
          [key, index, 'tags'],
          `no instance has the tag "${unused}", so this would never ${verb}`,
        );
    });
  }
  file.config.silences.forEach((silence, index) => {
    const unknown = silence.instances.find((name) => !instances.has(name.toLowerCase()));
    if (unknown !== undefined)
      file.fail(['silences', index, 'instances'], `there is no instance "${unknown}"`);
  });
  return withJobs(file, [...instances.values()], ledger);
}
