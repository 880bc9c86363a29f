// A check's command, with flags and help made from its schema.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Field } from '../checks/check.ts';
import { LONGEST_DEADLINE } from '../checks/describe.ts';
import { gather, itemsOf, typesOf } from '../checks/inputs.ts';
import { flagName } from '../checks/names.ts';
import { defaultDeadline, openFields, type Target, valuesFor } from '../checks/target.ts';
import { DURATION_HINT, formatDuration, parseDuration } from '../duration.ts';
import { InputError, VarysError, warn } from '../errors.ts';
import { EXIT_STATUS, type Result } from '../result.ts';
import type { Workspace } from '../workspace.ts';

import { nagiosResult } from './format/nagios.ts';
import { prettyResult } from './format/pretty.ts';

const FORMATS: Record<string, (result: Result) => string> = {
  pretty: prettyResult,
  json: (result) => JSON.stringify(result, null, 2),
  nagios: nagiosResult,
};

export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'How to print').choices(formats).default('pretty');
}

function helpOf({ schema, isRequired }: Field): string {
  const choices = (itemsOf(schema) ?? schema).enum;
  const hasDefault = schema.default !== undefined && JSON.stringify(schema.default) !== '[]';
  const notes = [
    isRequired && 'required',
    choices && `one of ${choices.join(', ')}`,
    itemsOf(schema) && 'repeatable',
    hasDefault && `default: ${JSON.stringify(schema.default)}`,
  ].filter(Boolean);
  return [schema.description, notes.length && `(${notes.join('; ')})`].filter(Boolean).join(' ');
}

/** Adds a field's flag under each of its spellings, and reports each use of it. */
function addFlag(command: Command, field: Field, given: (text: string) => void): void {
  const [type = 'value'] = typesOf(itemsOf(field.schema) ?? field.schema);
  const isSwitch = type === 'boolean' && !itemsOf(field.schema);
  const kebab = flagName(field.name);
  const add = (flags: string, isHidden: boolean, text?: string): void => {
    const option = new Option(flags, helpOf(field)).hideHelp(isHidden);
    // Commander would read the flag of a field named no_cache as a negation.
    option.negate = false;
    command
      .addOption(option)
      .on(`option:${option.name()}`, (value) => given(text ?? value ?? 'true'));
  };
  for (const spelling of new Set([field.name, kebab, kebab.replaceAll('-', '_')])) {
    add(`--${spelling} ${isSwitch ? '[true|false]' : `<${type}>`}`, spelling !== field.name);
    if (isSwitch) add(`--no-${spelling}`, true, 'false');
  }
}

function parseDeadline(text: string): number {
  const deadline = parseDuration(text);
  if (deadline && deadline <= LONGEST_DEADLINE) return deadline;
  throw new InvalidArgumentError(`Expected ${DURATION_HINT}, up to 1h.`);
}

export function warnIfUnkept(results: readonly Result[]): void {
  const unkept = results.find((result) => result.stored === false);
  if (unkept) warn(`the result was not kept. ${unkept.store_error}`);
}

export function addCheckCommand(program: Command, target: Target, { runner }: Workspace): void {
  const command = program
    .command(target.name.toLowerCase())
    .helpGroup(target.isInstance ? 'Instances:' : 'Checks:')
    .description(target.description);
  const pairs: [string, string][] = [];
  for (const field of openFields(target))
    addFlag(command, field, (text) => pairs.push([field.name, text]));
  command
    .option('--run_test', 'Judge what was collected (--format nagios implies it)')
    .addOption(new Option('--run-test').hideHelp())
    .addOption(formatOption(...Object.keys(FORMATS)))
    .option(
      '--deadline <duration>',
      `Longest wait for an answer (default: ${formatDuration(target.deadline)})`,
      parseDeadline,
    )
    .action(async ({ run_test, runTest, format, deadline: given }) => {
      const values = valuesFor(target, gather(pairs));
      const deadline =
        given ?? (target.isInstance ? target.deadline : defaultDeadline(target.check, values));
      const mode = run_test || runTest || format === 'nagios' ? 'test' : 'collect';
      const { result } = await runner.run({ ...target, deadline }, values, mode).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        const problems = error.problems.map(({ field, message }) => `--${field}: ${message}`);
        throw new VarysError(`${problems.join('; ')}. See: varys help ${command.name()}`);
      });
      console.log(FORMATS[format]?.(result));
      warnIfUnkept([result]);
      process.exitCode = EXIT_STATUS[result.status];
    });
}
