import { isChosenBy } from '../checks/target.ts';
import { VarysError } from '../errors.ts';
import { Agent } from '../fleet/agent.ts';
import { EXIT_STATUS, type Result } from '../result.ts';
import type { Workspace } from '../workspace.ts';
import { warnIfUnkept } from './check-command.ts';
import { nagiosRun } from './format/nagios.ts';
import { prettyRun } from './format/pretty.ts';

const FORMATS: Record<string, (results: readonly Result[], exitStatus: number) => string> = {
  pretty: prettyRun,
  json: (results) => JSON.stringify(results, null, 2),
  nagios: nagiosRun,
};

export async function runCommand(
  workspace: Workspace,
  { tag: tags = [], format }: { tag?: string[]; format: string },
): Promise<void> {
  const all = workspace.targets.all.filter(({ isInstance }) => isInstance);
  // Testing nothing must not look like a pass.
  if (!all.length)
    throw new VarysError('There is nothing to run. Name some instances in varys.yml.');
  const known = [...new Set(all.flatMap((instance) => instance.tags))];
  const unknown = tags.find((tag) => !known.includes(tag));
  if (unknown !== undefined)
    throw new VarysError(
      `No instance has the tag "${unknown}". The tags are: ${known.join(', ') || 'none'}.`,
    );

  const chosen = all.filter((instance) => isChosenBy(instance, tags));
  const agent = new Agent(workspace);
  await agent.start({ isServer: false });
  const results = await Promise.all(chosen.map((instance) => agent.test(instance)));

  const exitStatus = Math.max(...results.map(({ status }) => EXIT_STATUS[status]));
  console.log(FORMATS[format]?.(results, exitStatus));
  warnIfUnkept(results);
  process.exitCode = exitStatus;
  await agent.lookForSilentHosts();
  await agent.reviewAll();
  await agent.prune();
  await agent.stop();
}
