import { once } from 'node:events';
import { connect } from 'node:net';
import * as z from 'zod';
import { defineCheck } from '../define.ts';
import {
  findText,
  hostInput,
  judgeAnswer,
  portInput,
  reach,
  timeFigure,
  timeTaken,
  timingInputs,
} from './network.ts';

export default defineCheck({
  name: 'Tcp',
  description: 'Whether a port accepts a connection',
  input: z.object({
    host: hostInput,
    port: portInput,
    expect: z
      .string()
      .min(1)
      .optional()
      .meta({ restricted: true, description: 'Text that the server must send' }),
    ...timingInputs,
  }),
  info: ({ host, port, expect, timeout_ms }, context) =>
    reach(timeout_ms, context.signal, async (signal) => {
      const socket = connect({ host, port, signal }).on('error', () => {});
      await once(socket, 'connect');
      return expect && !(await findText(socket, expect))
        ? { problem: `it did not send "${expect}"` }
        : {};
    }),
  test: judgeAnswer,
  summary: (info, input) =>
    `${input.host}:${input.port}: ${info.problem ?? `connected ${timeTaken(info, input)}`}`,
  figures: timeFigure,
});
