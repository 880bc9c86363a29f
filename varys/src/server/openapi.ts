import { openFields, type Target } from '../checks/target.ts';
import { HISTORY_PARAMETERS } from '../store/history-query.ts';
import { INCIDENT_PARAMETERS, UPTIME_PARAMETERS } from '../uptime/report.ts';
import { VERSION } from '../version.ts';

const named = (name: string): object => ({ $ref: `#/components/schemas/${name}` });
const answer = (description: string, schema: object): object => ({
  description,
  content: { 'application/json': { schema } },
});
const text = { type: 'string' };
const integer = { type: 'integer' };
const time = { type: 'string', format: 'date-time' };
const timeOrNull = { ...time, type: ['string', 'null'] };
const listOf = (name: string): object => ({ type: 'array', items: named(name) });
const objectOf = (properties: object): object => ({
  type: 'object',
  required: Object.keys(properties),
  properties,
});

const SILENCED = {
  silenced_ms: { ...integer, description: 'How much of it was in a silence or a window' },
  silenced_by: {
    type: 'array',
    items: objectOf({ recurring: { type: 'boolean' }, reason: { type: ['string', 'null'] } }),
  },
};

const SCHEMAS = {
  Result: {
    type: 'object',
    required: ['id', 'timestamp', 'host', 'check', 'status', 'input', 'info', 'test_result'],
    properties: {
      id: { type: 'string', format: 'uuid' },
      timestamp: time,
      host: text,
      check: text,
      status: { enum: ['collected', 'passed', 'warning', 'failed', 'error'] },
      duration_ms: integer,
      input: { type: 'object' },
      info: {},
      test_result: {
        type: ['object', 'null'],
        required: ['success'],
        properties: { success: { type: 'boolean' }, warning: { type: 'boolean' } },
      },
      stale_at: time,
      error: text,
      summary: text,
      figures: { type: 'array', items: { type: 'object' } },
      stored: { const: false, description: 'Present only when the result could not be kept' },
      store_error: text,
    },
  },
  Share: objectOf({
    up_ms: integer,
    down_ms: integer,
    unknown_ms: integer,
    ratio: { type: ['number', 'null'], description: 'Up, as a part of the time that is known' },
  }),
  CheckUptime: objectOf({
    host: text,
    check: text,
    down_since: timeOrNull,
    uptime: objectOf({ '24h': named('Share'), '7d': named('Share'), '30d': named('Share') }),
  }),
  Incident: objectOf({
    id: { type: 'string', format: 'uuid', description: 'Of its first result' },
    host: text,
    check: text,
    start: time,
    end: { ...timeOrNull, description: 'Null while it is open' },
    duration_ms: integer,
    status: { enum: ['failed', 'error'] },
    cause: text,
    failures: integer,
    ...SILENCED,
  }),
  SilentHost: objectOf({
    id: text,
    host: text,
    start: time,
    end: timeOrNull,
    duration_ms: integer,
    ...SILENCED,
  }),
  Problem: { type: 'object', required: ['error'], properties: { error: text, field: text } },
};

const REFUSALS = {
  400: answer('Bad or unknown input', named('Problem')),
  401: answer('Authorization required', named('Problem')),
};

/** Moves the definitions of a recursive input into `schemas`, and points its references there. */
function withSharedSchemas(target: Target, schemas: Record<string, object>): object {
  const path = pathOf(target);
  const { definitions } = target.check;
  if (!definitions || target.isInstance) return path;
  const names = new Map(
    Object.keys(definitions).map((ref, index) => [ref, `${target.name}.${index}`]),
  );
  const repointed = (schema: object): object =>
    JSON.parse(JSON.stringify(schema), (key, value) =>
      key === '$ref' && names.has(value) ? `#/components/schemas/${names.get(value)}` : value,
    );
  for (const [ref, name] of names) schemas[name] = repointed(definitions[ref] ?? {});
  return repointed(path);
}

function pathOf(target: Target): object {
  const fields = openFields(target);
  const parameters = (mayBeInBody: boolean): object[] =>
    fields.map(({ name, schema, isRequired }) => ({
      name,
      in: 'query',
      description: schema.description,
      required: isRequired && !mayBeInBody,
      schema,
    }));
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  const body = { schema: { type: 'object', properties, additionalProperties: false } };
  const operation = (verb: string, good: string, bad: string): object => ({
    operationId: `${verb}${target.name}`,
    summary: target.description,
    responses: {
      200: answer(good, named('Result')),
      ...REFUSALS,
      500: answer(bad, named('Result')),
      503: answer('Too many runs at once', named('Problem')),
    },
  });
  return {
    get: { ...operation('collect', 'Collected', 'Could not run'), parameters: parameters(false) },
    post: {
      ...operation('test', 'Passed, or a warning', 'Failed, or could not run'),
      parameters: parameters(true),
      requestBody: {
        content: { 'application/json': body, 'application/x-www-form-urlencoded': body },
      },
    },
  };
}

/** A route that reads the history. */
function reading(operationId: string, summary: string, given: object, schema: object): object {
  const parameters = Object.entries(given).map(([name, description]) => ({
    name,
    in: 'query',
    description,
    schema: text,
  }));
  const responses = { 200: answer(summary, schema), ...REFUSALS };
  return { get: { operationId, summary, parameters, responses } };
}

function healthRoute(path: string): object {
  const parts = objectOf({ schedules: { type: 'boolean' }, store: { type: 'boolean' } });
  const responses = { 200: answer('Both work', parts), 503: answer('One does not', parts) };
  const summary = 'Whether the schedules and the store are working';
  return { get: { operationId: path.slice(1), summary, security: [], responses } };
}

function pushRoute(operationId: string, more: object[] = []): object {
  const token = { name: 'token', in: 'path', required: true, schema: { ...text, minLength: 16 } };
  const responses = {
    200: { description: 'The report is stored', content: { 'text/plain': { schema: text } } },
    400: REFUSALS[400],
    404: answer('No job has this token', named('Problem')),
    429: answer('Too many reports', named('Problem')),
    503: answer('The report was not kept', named('Problem')),
  };
  const operation = { summary: "A job's report", security: [], responses };
  const requestBody = { description: 'Its start is the summary', content: { '*/*': {} } };
  return {
    parameters: [token, ...more],
    get: { ...operation, operationId },
    head: { ...operation, operationId: `${operationId}ByHead` },
    post: { ...operation, operationId: `${operationId}WithText`, requestBody },
  };
}

const SIGNAL = { anyOf: [{ enum: ['start', 'fail'] }, { ...integer, minimum: 0, maximum: 255 }] };
const PUSH_PATHS = {
  '/push/{token}': pushRoute('report'),
  '/push/{token}/{signal}': pushRoute('signal', [
    { name: 'signal', in: 'path', required: true, schema: SIGNAL },
  ]),
};

export function openApiDocument(
  targets: readonly Target[],
  needsAuth: boolean,
  healthPaths: readonly string[],
): object {
  const schemas = { ...SCHEMAS };
  const page = {
    type: 'object',
    properties: {
      results: listOf('Result'),
      next: { type: ['string', 'null'], description: 'The path of the next, older page' },
    },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Varys', version: VERSION },
    security: needsAuth ? [{ basic: [] }] : [],
    paths: {
      ...Object.fromEntries(
        targets.map((target) => [`/${target.name}`, withSharedSchemas(target, schemas)]),
      ),
      '/history': reading('history', 'Stored results, newest first', HISTORY_PARAMETERS, page),
      '/uptime.json': reading(
        'uptime',
        'Uptime over 24 hours, 7 days and 30 days',
        UPTIME_PARAMETERS,
        objectOf({ checks: listOf('CheckUptime') }),
      ),
      '/incidents.json': reading(
        'incidents',
        'Outages, newest first',
        INCIDENT_PARAMETERS,
        objectOf({
          incidents: listOf('Incident'),
          more: { type: 'boolean' },
          silent_hosts: listOf('SilentHost'),
          silent_hosts_before: { type: ['string', 'null'] },
        }),
      ),
      ...Object.fromEntries(healthPaths.map((path) => [path, healthRoute(path)])),
      ...(targets.some(({ job }) => job) && PUSH_PATHS),
      '/metrics': {
        get: {
          operationId: 'metrics',
          responses: { 200: { description: 'The Prometheus text format' }, 401: REFUSALS[401] },
        },
      },
    },
    components: { schemas, securitySchemes: { basic: { type: 'http', scheme: 'basic' } } },
  };
}
