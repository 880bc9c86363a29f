// Takes jobs' reports, as Healthchecks does. The token is all the login that there is.
import { hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream/promises';
import { MIMEType, stripVTControlCharacters, TextDecoder } from 'node:util';
import { hider } from '../checks/secrets.ts';
import type { Targets } from '../checks/target.ts';
import { messageOf, warn } from '../errors.ts';
import type { Agent } from '../fleet/agent.ts';
import { within } from '../promises.ts';
import { markedEncodingOf } from '../text-file.ts';
import { type Context, Refusal, respond } from './http.ts';

const READ_BYTES = 10_000;
/** Well within the time that the server gives a request. */
const READ_PATIENCE = 5000;
const LONGEST_TEXT = 300;
/** A job may make so many requests at once, and then one in each interval. */
const [BURST, INTERVAL] = [30, 500];

/** No report is refused for its type. */
function decoderFor(type: string, bytes: Buffer): TextDecoder {
  try {
    return new TextDecoder(new MIMEType(type).params.get('charset') ?? markedEncodingOf(bytes));
  } catch {
    return new TextDecoder(markedEncodingOf(bytes));
  }
}

/** The rest is read and dropped, since a job with much to say has still reported. */
async function startOfBody(request: IncomingMessage): Promise<string> {
  let start = Buffer.alloc(0);
  request.on('data', (chunk) => {
    if (start.length < READ_BYTES) start = Buffer.concat([start, chunk]);
  });
  // So has one whose upload is slow, or broke off.
  await within(READ_PATIENCE, finished(request), () => {}).catch(() => {});
  const type = request.headers['content-type'] ?? '';
  const text = decoderFor(type, start).decode(start.subarray(0, READ_BYTES));
  return /^multipart\//i.test(type) ? text.replace(/^--\S+\r\n(?:.+\r\n)*/gm, '') : text;
}

/** It is cut only once the secrets are hidden, since half of one is not found. */
function lineOf(body: string, hide: (text: string) => string): string {
  const text = hide(stripVTControlCharacters(body).replace(/[\0\p{Bidi_Control}]/gu, ''));
  const start = [...text].slice(0, LONGEST_TEXT).join('');
  return start.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

export function pushRoute(targets: Targets, agent: Agent): (context: Context) => Promise<Response> {
  const pushed = targets.all.filter(({ job }) => job);
  const byId = new Map(pushed.map((instance) => [instance.job?.id, instance]));
  const hide = hider(pushed.map(({ fixed }) => String(fixed.token)));
  const busyUntil = new Map<string, number>();

  function admit(name: string): void {
    const now = performance.now();
    const until = Math.max(now, busyUntil.get(name) ?? 0) + INTERVAL;
    if (until - now > BURST * INTERVAL)
      throw new Refusal(429, 'Too many reports', { 'retry-after': '1' });
    busyUntil.set(name, until);
  }

  return async (context) => {
    const { incoming } = context.env;
    const { token = '', signal = '' } = context.req.param();
    if (!/^(?:GET|HEAD|POST)$/.test(incoming.method ?? ''))
      throw new Refusal(405, 'Report with GET, HEAD or POST', { allow: 'GET, HEAD, POST' });
    const exitStatus = /^\d+$/.test(signal) ? Number(signal) : undefined;
    if (!/^(?:start|fail|)$/.test(signal) && (exitStatus ?? 256) > 255)
      throw new Refusal(400, 'After the token comes /start, /fail or an exit status up to 255');
    // By its hash, so that the time of the search says nothing of any token.
    const instance = byId.get(hash('sha256', token));
    if (!instance) throw new Refusal(404, 'No job has this token');
    admit(instance.name);
    const text = lineOf(await startOfBody(incoming), hide);
    const [isStart, isGood] = [signal === 'start' || undefined, signal !== 'fail' && !exitStatus];
    await agent.jobs
      .report(instance, { at: Date.now(), isStart, isGood, exitStatus, text })
      .catch((error) => {
        warn(`a report of ${instance.name} was not kept. ${messageOf(error)}`);
        throw new Refusal(503, 'The report was not kept. Try again', { 'retry-after': '5' });
      });
    return respond(200, 'text/plain; charset=utf-8', 'OK', { 'ping-body-limit': `${READ_BYTES}` });
  };
}
