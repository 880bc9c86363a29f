import * as z from 'zod';
import { defineCheck } from '../define.ts';
import { parsePluginOutput } from './plugin/output.ts';
import { runProgram } from './plugin/spawn.ts';

export default defineCheck({
  name: 'Plugin',
  description: 'Runs a Monitoring Plugins (Nagios) program',
  // Plugins give up by themselves after 10 s, or 15 s if written in Perl.
  deadline: '20s',
  input: z.object({
    command: z.string().min(1).describe('The program: a path, or a name on the PATH'),
    args: z.array(z.coerce.string()).default([]).describe('An argument, passed as it is'),
  }),
  async info({ command, args }, { signal }) {
    const { status, stdout, stderr } = await runProgram(command, args, signal).catch(
      (error: Error) => {
        throw new Error(
          `Cannot run ${command} (${error.message}). Give the program alone, and its arguments in args`,
        );
      },
    );
    const parsed = parsePluginOutput(stdout.trim() || stderr.trim());
    if (status === 0 || status === 1 || status === 2) return { exit_status: status, ...parsed };
    throw new Error(
      status === 3 && parsed.output
        ? parsed.output
        : `${command} ended with ${status}: ${parsed.output}`,
    );
  },
  test: ({ exit_status }) =>
    exit_status === 1 ? { success: true, warning: true } : { success: exit_status === 0 },
  summary: ({ output, exit_status }, { command }) =>
    output || `${command} ended with ${exit_status}, and printed no message`,
  figures: ({ perfdata }) => perfdata,
});
