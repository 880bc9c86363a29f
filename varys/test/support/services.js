// Local stand-ins that refuse what each service's documentation says it refuses.
import { createServer } from 'node:http';
import { text as readAll } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import * as z from 'zod';
import { listen } from '../../../test/support/http.js';

export const TOKEN = 'tOkEn0123456789secret';
export const ROUTING_KEY = '0123456789abcdef0123456789abcdef';

const wellFormed = z
  .string()
  .min(1)
  .refine((text) => text.isWellFormed());
const characters = (most) => wellFormed.max(most);
const bytes = (most) => wellFormed.refine((text) => Buffer.byteLength(text) <= most);
const slackText = (most) => characters(most).regex(/^(?:[^&<>]|&(?:amp|lt|gt);)*$/);
const event = { routing_key: z.literal(ROUTING_KEY), dedup_key: characters(255) };

const RULES = {
  slack: {
    path: `/services/T0/B0/${TOKEN}`,
    accepted: [200, 'ok'],
    body: z.object({
      text: slackText(40_000),
      blocks: z
        .object({
          type: z.literal('section'),
          text: z.union([
            z.object({ type: z.literal('plain_text'), text: slackText(3000) }),
            z.object({ type: z.literal('mrkdwn'), text: characters(3000) }),
          ]),
        })
        .array()
        .max(50),
    }),
  },
  discord: {
    path: `/api/v10/webhooks/1/${TOKEN}`,
    given: `/api/webhooks/1/${TOKEN}`,
    accepted: [200, '{"id":"1"}'],
    body: z.object({
      content: characters(2000),
      allowed_mentions: z.object({ parse: z.enum(['roles', 'users', 'everyone']).array() }),
      flags: z.literal([0, 4, 4096, 4100]),
    }),
  },
  teams: {
    path: '/workflows/1/triggers/manual/paths/invoke',
    query: `?api-version=1&sig=${TOKEN}`,
    accepted: [202, ''],
    largest: 28_000,
    body: z.object({
      type: z.literal('message'),
      attachments: z.tuple([
        z.object({
          contentType: z.literal('application/vnd.microsoft.card.adaptive'),
          content: z.object({
            type: z.literal('AdaptiveCard'),
            version: z.enum(['1.2', '1.3', '1.4', '1.5']),
            body: z
              .object({
                type: z.literal('RichTextBlock'),
                inlines: z.object({ type: z.literal('TextRun'), text: wellFormed }).array(),
              })
              .array(),
          }),
        }),
      ]),
    }),
  },
  ntfy: {
    path: '/',
    query: TOKEN,
    accepted: [200, '{"event":"message"}'],
    largest: 8192,
    body: z.strictObject({
      topic: z.literal(TOKEN),
      title: bytes(1024),
      message: bytes(4096),
      priority: z.int().min(1).max(5),
      tags: z.string().array(),
      click: z.url().optional(),
    }),
  },
  pagerduty: {
    path: '/v2/enqueue',
    accepted: [202, '{"status":"success"}'],
    largest: 512_000,
    keys: { routing_key: ROUTING_KEY },
    body: z.union([
      z.object({ ...event, event_action: z.literal('resolve') }),
      z.object({
        ...event,
        event_action: z.literal('trigger'),
        payload: z.object({
          summary: characters(1024),
          source: characters(255),
          severity: z.enum(['critical', 'error', 'warning', 'info']),
          timestamp: z.iso.datetime(),
        }),
      }),
    ]),
  },
  json: {
    path: `/hook/${TOKEN}`,
    accepted: [204, ''],
    body: z.object({ id: z.string(), text: z.string(), result: z.object({}) }),
  },
};

export const HTTP_FORMATS = Object.keys(RULES);

/** `answers` are given before the rules apply: each is `[status, text, headers]` or a function. */
export async function service(format, answers = []) {
  const {
    path,
    given = path,
    query = '',
    accepted,
    largest = 1e6,
    keys,
    body: schema,
  } = RULES[format];
  const requests = [];
  /** PagerDuty's open incidents, which keep the severity that they were opened with. */
  const open = new Map();
  const judge = ({ method, url, headers }, text) => {
    if (method !== 'POST' || url.split('?')[0] !== path) return [404, 'no such address'];
    if (headers['content-type'] !== 'application/json') return [415, 'not JSON'];
    if (Buffer.byteLength(text) > largest) return [413, 'too large'];
    const body = JSON.parse(text);
    const { error } = schema.safeParse(body);
    if (error) return [400, error.message];
    requests.push({ url, headers, body });
    if (body.event_action === 'resolve') open.delete(body.dedup_key);
    else if (body.event_action && !open.has(body.dedup_key)) open.set(body.dedup_key, body.payload);
    return accepted;
  };
  const { origin, close } = await listen(
    createServer(async (request, response) => {
      const text = await readAll(request);
      const usual = () => judge(request, text);
      const next = answers.shift() ?? usual;
      const [status, answer, headers] = Array.isArray(next) ? next : next(request, text, usual);
      response.writeHead(status, headers).end(answer);
    }),
  );
  onTestFinished(close);
  const receiver = { format, webhook: origin + given + query, headers: {}, ...keys };
  return { receiver, requests, open };
}

export const smtpError = (responseCode, message) =>
  Object.assign(new Error(message), { responseCode });

export async function mailServer(options) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    hideSTARTTLS: !options?.key,
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope, secure, user }, done) {
      const [head, ...rest] = (await readAll(stream)).split('\r\n\r\n');
      const to = envelope.rcptTo.map(({ address }) => address);
      mails.push({ head, body: rest.join('\r\n\r\n'), to, secure, user });
      done();
    },
    ...options,
  });
  // A client that distrusts the certificate hangs up.
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const smtp = `${options?.secure ? 'smtps' : 'smtp'}://127.0.0.1:${server.server.address().port}`;
  const receiver = {
    smtp,
    from: 'Varys <varys@example.com>',
    to: ['ops@example.com'],
    headers: {},
  };
  return { receiver, mails };
}
