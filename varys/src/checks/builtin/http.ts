import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { findText, judgeAnswer, reach, timeFigure, timingInputs } from './network.ts';

const restricted = (description: string) => ({ restricted: true, description });

function charsetOf({ headers }: Response): string | undefined {
  const label = /charset="?([\w-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export default defineCheck({
  name: 'Http',
  description: 'Whether a URL answers, with the right status and text',
  input: z.object({
    url: z
      .url({ protocol: /^https?$/ })
      .refine(
        (url) => !/^\w+:\/\/[^/?#]*@/.test(url),
        'results would show its password; use an Authorization header',
      )
      .describe('What to request'),
    method: z.enum(['GET', 'HEAD', 'POST']).default('GET').meta(restricted('How to request it')),
    headers: z
      .array(z.string().regex(/^[\w-]+:[\t -~]*$/, 'expected "Name: value" on one line'))
      .default([])
      .meta({ ...restricted('A header, as "Name: value"'), secret: true }),
    follow: z.boolean().default(true).meta(restricted('Follow redirects')),
    status: z
      .array(z.number().int().min(100).max(599))
      .default([])
      .describe('A status to accept, in place of any 2xx'),
    contains: z
      .string()
      .min(1)
      .optional()
      .meta(restricted('Text that the first 10 MiB of the body must hold')),
    ...timingInputs,
  }),
  info: (input, context) =>
    reach(input.timeout_ms, context.signal, async (signal) => {
      const headers = input.headers.map((line) => line.split(/:(.*)/, 2) as [string, string]);
      const response = await fetch(input.url, {
        method: input.method,
        // A connection kept from the last run would hide a server that no longer accepts any.
        headers: [['connection', 'close'], ...headers],
        redirect: input.follow ? 'follow' : 'manual',
        signal,
      });
      const { status, body } = response;
      if (input.status.length ? !input.status.includes(status) : !response.ok)
        return { status, problem: `status ${status}` };
      // The body is read only to search it, so an endless one does no harm.
      const isMissing =
        input.contains && !(await findText(body ?? [], input.contains, charsetOf(response)));
      return { status, problem: isMissing ? `the body does not hold "${input.contains}"` : null };
    }),
  test: judgeAnswer,
  summary: ({ problem, status, time_ms }) => problem ?? `status ${status} in ${time_ms} ms`,
  figures: timeFigure,
});
