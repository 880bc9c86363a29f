import { failInput, messageOf, VarysError, warn } from '../errors.ts';
import { Agent } from '../fleet/agent.ts';
import { createApp } from '../server/app.ts';
import { announce } from '../server/beacon.ts';
import { Gate, isLoopback } from '../server/gate.ts';
import { storeProbe } from '../server/health.ts';
import { type Address, listen } from '../server/listen.ts';
import { UsersFile } from '../server/users.ts';
import { putState } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { reloadOnHangup, stopRequested } from './signals.ts';

function longestDeadline({ targets }: Workspace): number {
  return Math.max(...targets.all.map(({ deadline }) => deadline));
}

async function nextWorkspace(current: Workspace): Promise<Workspace> {
  // While this file cannot be written, alerts are in memory only, and new ones would not know them.
  if (current.alerts.length)
    await current.local.use((db) => putState(db, 'last reload', new Date()));
  return current.readAgain();
}

export async function serveCommand(
  workspace: Workspace,
  flags: Omit<Address, 'port'> & { port: string; open?: boolean },
): Promise<void> {
  const port = Number(flags.port);
  if (!/^\d+$/.test(flags.port) || port > 65_535)
    failInput('--port', 'expected a number up to 65535');
  const users = new UsersFile(workspace.usersFile);
  const hasUsers = users.read().size > 0;
  const isPublic = !isLoopback(flags.host);
  if (isPublic && !hasUsers) {
    throw new VarysError(
      `With no user, Varys listens on loopback only, not on ${flags.host}. Add one first: varys user add NAME`,
    );
  }
  await workspace.store.history({ limit: 1 }).catch((error) => warn(messageOf(error)));
  const stopping = stopRequested();
  const agent = new Agent(workspace);
  const service = {
    agent,
    users,
    gate: new Gate(users, { isPublic, isOpen: !!flags.open }),
    isStoreWorking: storeProbe(workspace),
  };
  let app = createApp(workspace, service);
  const server = await listen((request, env) => app.fetch(request, env), { ...flags, port });
  let withdraw = announce(workspace);
  await agent.start({ isServer: true });
  await workspace.store.retryRefused().catch((error) => warn(messageOf(error)));
  const reach = flags.open ? 'and any proxy on it' : 'only';
  const notice = hasUsers
    ? ''
    : `\n${service.gate.whyShut ?? `No user exists, so it answers this machine ${reach}, with no password. Add one: varys user add NAME`}`;
  console.log(`Varys is at ${server.url}/${notice}`);
  if (isPublic && !flags.tlsCert)
    warn(
      'passwords travel unencrypted. Use --tls-cert and --tls-key, or a proxy that speaks HTTPS.',
    );
  agent.startSchedules();

  let current = workspace;
  let patience = longestDeadline(workspace);
  const stopReloading = reloadOnHangup(async () => {
    let reloadFailedAt: string | undefined;
    const fail = (outcome: string, error: unknown): void => {
      reloadFailedAt = new Date().toISOString();
      app = createApp({ ...current, reloadFailedAt }, service);
      warn(`${outcome}. ${messageOf(error)}`);
    };
    try {
      server.renewCertificate();
    } catch (error) {
      fail('the old certificate stays in use', error);
    }
    try {
      const next = await nextWorkspace(current);
      app = createApp({ ...next, reloadFailedAt }, service);
      patience = Math.max(patience, longestDeadline(next));
      current.releaseChecks();
      if (next.configFile !== current.configFile) {
        withdraw();
        withdraw = announce(next);
      }
      current = next;
      await agent.reconfigure(next);
      warn(`reloaded ${next.configFile ?? 'the checks'}.`);
    } catch (error) {
      fail('not reloaded, so the old configuration goes on', error);
    }
  });

  await stopping;
  await stopReloading();
  await Promise.all([server.close(patience + 2000), agent.stop()]);
}
