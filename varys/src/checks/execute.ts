import * as z from 'zod';
import { type InputProblem, messageOf, VarysError } from '../errors.ts';
import type { Findings } from '../result.ts';
import { type Execution, failedOutcome, type Mode, type Outcome, type Values } from './check.ts';
import type { CheckContext, CheckDefinition } from './define.ts';

const LARGEST_RESULT = 1_000_000;

const figuresSchema = z.array(
  z.object({
    name: z.string(),
    value: z.number(),
    unit: z.string().optional(),
    warn: z.number().optional(),
    fail: z.number().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
  }),
);

/** JSON.stringify would turn most of these into `null` or `{}` without a word. */
function refuseLoss(key: string, value: unknown): unknown {
  const type = typeof value;
  const isLost =
    type === 'object'
      ? value instanceof Map || value instanceof Set || value instanceof Promise
      : type === 'number'
        ? !Number.isFinite(value)
        : type === 'bigint' || type === 'function' || type === 'symbol';
  if (!isLost) return value;
  const kind =
    type === 'number' ? value : `a ${type === 'object' ? value?.constructor.name : type}`;
  throw new VarysError(`"${key}" is ${kind}`);
}

function toJson(findings: Findings): string {
  let json: string;
  try {
    json = JSON.stringify(findings, refuseLoss);
  } catch (error) {
    throw new VarysError(`The check returned something JSON cannot hold: ${messageOf(error)}`);
  }
  if (json.length > LARGEST_RESULT)
    throw new VarysError('The result is larger than the limit of 1 MB');
  return json;
}

function problemsOf({ issues }: z.ZodError, values: Values): InputProblem[] {
  return issues.map(({ path, message, code }) => {
    const isMissing =
      code === 'invalid_type' && path.length === 1 && values[String(path[0])] === undefined;
    return { field: path.join('.') || 'input', message: isMissing ? 'required' : message };
  });
}

/** With its cause, and for what looks like a bug, its place in the check's own files. */
function describeThrown(error: unknown): string {
  if (!(error instanceof Error)) return messageOf(error);
  if (error.cause) return `${messageOf(error)}: ${messageOf(error.cause)}`;
  const isBug = /^(?:Type|Reference|Range)Error$/.test(error.name);
  const place =
    isBug &&
    /^ +at .*?([^/\\(]+:\d+:\d+)\)?$/m.exec(
      error.stack?.replace(/.*(?:node:|node_modules).*/g, '') ?? '',
    )?.[1];
  return place ? `${messageOf(error)} (at ${place})` : messageOf(error);
}

async function outcomeOf(
  definition: CheckDefinition,
  values: Values,
  mode: Mode,
  context: CheckContext,
): Promise<Outcome> {
  try {
    const parsed = definition.input?.safeParse(values);
    if (parsed?.error) return { problems: problemsOf(parsed.error, values) };
    const input: Values = parsed?.data ?? {};
    if (mode === 'validate') return { problems: [] };
    const info = await definition.info(input, context);
    const test =
      mode === 'test'
        ? await (definition.test ? definition.test(info, input) : { success: true })
        : null;
    if (mode === 'test' && typeof test?.success !== 'boolean') {
      throw new VarysError('test must return { success: true } or { success: false }');
    }
    const figures = definition.figures && figuresSchema.safeParse(definition.figures(info, input));
    if (figures?.error) throw new VarysError(`figures: ${z.prettifyError(figures.error)}`);
    return {
      findings: toJson({
        input,
        info: info ?? null,
        test_result: test,
        summary: definition.summary && String(definition.summary(info, input)),
        figures: figures?.data,
      }),
    };
  } catch (error) {
    // The caller's values came from JSON or text; a schema's output may be anything.
    return failedOutcome(values, describeThrown(error).slice(0, LARGEST_RESULT));
  }
}

/** Runs a check in this thread. */
export function execute(
  definition: CheckDefinition,
  values: Values,
  mode: Mode,
  deadline: number,
): Execution {
  const controller = new AbortController();
  // Node makes the signal on first use, and that costs more than a trivial check.
  const context: CheckContext = {
    deadline,
    get signal() {
      return controller.signal;
    },
  };
  return { outcome: outcomeOf(definition, values, mode, context), abort: () => controller.abort() };
}
