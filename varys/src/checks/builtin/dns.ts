import { isIP } from 'node:net';
import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { FORMS, fitsType, TYPES } from './dns/records.ts';
import { judgeAnswer, timeFigure, timeTaken, timingInputs } from './network.ts';

const NAME = /^(?:\.|(?:[^\s.:@]{1,63}(?:\.|$))+)$/;
const LONGEST_SUMMARY = 200;

/** Node takes a port that is out of range for another one, or crashes. */
function isServer(text: string): boolean {
  const [, v6, v4, port = 53] = /^(?:\[(.+)\]|([\d.]+))(?::(\d+))?$/.exec(text) ?? [];
  return !!isIP(v6 ?? v4 ?? text) && Number(port) >= 1 && Number(port) <= 65_535;
}

export default defineCheck({
  name: 'Dns',
  description: 'Whether a name resolves, and to the right answers',
  input: z
    .object({
      name: z
        .string()
        .max(254)
        .refine((name) => isIP(name) || NAME.test(name), 'expected a name such as www.example.com')
        .meta({ restricted: true, description: 'The name to look up, or for PTR an address' }),
      type: z
        .enum(TYPES)
        .default('A')
        .meta({ restricted: true, description: 'The type of record' }),
      server: z
        .string()
        .refine(
          isServer,
          'expected an IP address and perhaps a port, such as 192.0.2.1 or [2001:db8::1]:5353',
        )
        .optional()
        .meta({
          restricted: true,
          description: "The server's address, and perhaps its port (default: the system's)",
        }),
      expect: z
        .array(z.string())
        .default([])
        .meta({ restricted: true, description: 'An answer that it must give' }),
      allow_extra: z
        .boolean()
        .default(false)
        .describe('Accept other answers beside the expected ones'),
      ...timingInputs,
    })
    .superRefine(({ name, type, expect }, context) => {
      const refuse = (field: string, message: string): void =>
        context.addIssue({ code: 'custom', path: [field], message });
      if (isIP(name) && type !== 'PTR') refuse('name', 'an address needs the type PTR');
      const unfit = expect.find((answer) => !fitsType(type, answer));
      if (unfit !== undefined)
        refuse('expect', `"${unfit}" is no ${type} answer; write one like "${FORMS[type]}"`);
    }),
  info: async (input, { signal }) => (await import('./dns/ask.ts')).ask(input, signal),
  test: judgeAnswer,
  summary(info, input) {
    const { problem, answers = [] } = info;
    const text = problem ?? answers.join(', ');
    const short = text.length > LONGEST_SUMMARY ? `${text.slice(0, LONGEST_SUMMARY)}…` : text;
    return `${input.name} ${input.type}: ${short}${problem ? '' : ` ${timeTaken(info, input)}`}`;
  },
  figures: timeFigure,
});
