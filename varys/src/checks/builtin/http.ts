import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { isProxy, PROXY_HINT } from './http/proxy.ts';
import { caFileInput, judgeAnswer, timeFigure, timeTaken, timingInputs } from './network.ts';

const restricted = (description: string) => ({ restricted: true, description });

function isOrigin(text: string): boolean {
  const url = URL.parse(text);
  return (
    !!url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !text.includes('*')
  );
}

export default defineCheck({
  name: 'Http',
  description: 'Whether a URL answers, with the right status and text',
  input: z
    .object({
      url: z
        .url({ protocol: /^https?$/ })
        .refine(
          (url) => !/^\w+:\/\/[^/?#]*@/.test(url),
          'a login in the URL is not sent; use an Authorization header',
        )
        .describe('What to request'),
      method: z
        .enum(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'])
        .default('GET')
        .meta(restricted('How to request it')),
      headers: z
        .array(z.string().regex(/^[\w-]+:[\t -~]*$/, 'expected "Name: value" on one line'))
        .default([])
        .meta({ ...restricted('A header, as "Name: value"'), secret: true }),
      body: z
        .string()
        .optional()
        .meta({ ...restricted('The body to send'), secret: true }),
      follow: z.boolean().default(true).meta(restricted('Follow redirects')),
      forward_to: z
        .array(
          z
            .string()
            .refine(isOrigin, 'expected an origin with no path, such as https://api.example.com'),
        )
        .optional()
        .meta(restricted('Another origin that gets the headers and body after a redirect')),
      status: z
        .array(z.number().int().min(100).max(599))
        .default([])
        .describe('A status to accept, in place of any 2xx'),
      contains: z
        .string()
        .min(1)
        .optional()
        .meta(restricted('Text that the first 10 MiB of the body must hold')),
      json: z
        .array(z.string().regex(/^[^=]+=/, 'expected "path=value", such as "db.status=up"'))
        .optional()
        .meta(restricted('A value that the JSON body must have, as "path=value"')),
      ca_file: caFileInput,
      cert_file: z
        .string()
        .min(1)
        .optional()
        .meta(restricted('A PEM client certificate, followed by any intermediates')),
      key_file: z
        .string()
        .min(1)
        .optional()
        .meta(restricted('Its PEM key, if that is not in cert_file')),
      key_passphrase: z
        .string()
        .optional()
        .meta({ ...restricted('The passphrase of an encrypted key'), secret: true }),
      proxy: z
        .string()
        .refine(isProxy, PROXY_HINT)
        .optional()
        .meta({
          ...restricted(
            'The URL of a proxy, or "env" to obey http_proxy, https_proxy and no_proxy',
          ),
          secret: true,
        }),
      ...timingInputs,
    })
    .refine(({ method, body }) => body === undefined || (method !== 'GET' && method !== 'HEAD'), {
      path: ['body'],
      message: 'needs a method that takes one, such as POST',
    })
    .refine(
      ({ cert_file, key_file, key_passphrase }) => cert_file || !(key_file || key_passphrase),
      {
        path: ['cert_file'],
        message: 'required with key_file or key_passphrase',
      },
    )
    .refine(({ cert_file, url }) => !cert_file || /^https:/i.test(url), {
      path: ['cert_file'],
      message: 'needs an https:// url',
    }),
  info: async (input, context) => (await import('./http/visit.ts')).visit(input, context),
  test: judgeAnswer,
  summary(info, input) {
    const { problem, status, redirect, withheld } = info;
    return (
      (problem ?? `status ${status} ${timeTaken(info, input)}`) +
      (problem === `status ${status}` ? `, not ${input.status.join(' or ') || '2xx'}` : '') +
      (redirect ? `, redirected to ${redirect}` : '') +
      (problem && withheld ? `; ${withheld}` : '')
    );
  },
  figures: timeFigure,
});
