// A silence, a user or a `forget` does nothing in a store that the server does not read.
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { messageOf, VarysError } from '../errors.ts';
import { sourceOf } from '../fleet/configured.ts';
import { spoolKey } from '../fleet/silences.ts';
import { findServer, type Whereabouts, whereaboutsOf } from '../server/beacon.ts';
import { SqlStore } from '../store/sql-store.ts';
import { SqliteConnection } from '../store/sqlite.ts';
import { loadState } from '../store/state.ts';
import type { Workspace } from '../workspace.ts';
import { printable } from './format/terminal.ts';

/** Users lie beside the local file. Silences lie in the store, and in that file during an outage. */
export type Subject = 'users' | 'silences' | 'history';

/** Whether a server or `varys run` has put this configuration into effect here. */
async function isInUse(workspace: Workspace): Promise<boolean> {
  const { database, localFile, store, runner, configFile } = workspace;
  if (!database && !existsSync(localFile)) return false;
  try {
    // A host's silences in PostgreSQL hold wherever its configuration lies.
    return (await store.rosters()).some(
      ({ host, source }) =>
        host === runner.host && (database || !configFile || source === sourceOf(workspace)),
    );
  } catch (error) {
    if (!database) throw error;
    return existsSync(localFile) && !!(await loadState(workspace.local, spoolKey(workspace)));
  }
}

/** A store that was mistyped does not exist, or is empty. */
async function isEstablished({ database, localFile, store }: Workspace): Promise<boolean> {
  return database ? (await store.latest()).length > 0 : existsSync(localFile);
}

/** With no server to ask, the configuration's own folder is the one other place to look. */
async function refuseIfBesideConfig(workspace: Workspace): Promise<void> {
  const { configFile = '.', localFile: ours } = workspace;
  const localFile = resolve(dirname(configFile), basename(ours));
  const store = new SqlStore(new SqliteConnection(localFile));
  if (
    localFile !== ours &&
    (await isInUse({ ...workspace, localFile, store })
      .catch(() => false)
      .finally(() => store.close()))
  )
    throw new VarysError(
      printable(
        `This configuration is used with ${localFile}, and not ${ours}. Add --store ${localFile}.`,
      ),
    );
}

function refusal(theirs: string, ours: string, fix: string): VarysError {
  return new VarysError(printable(`The running server uses ${theirs}, and not ${ours}. ${fix}.`));
}

function storeFix({ file, store }: Whereabouts): string {
  return store === file ? `Add --store ${file}` : 'Give the --store that it was given';
}

/**
 * Rejects if a running server keeps `subject` elsewhere, or if the store `mustBeInUse` and is not.
 * Resolves to any doubt that is left.
 */
export async function confirmStore(
  workspace: Workspace,
  subject: Subject,
  mustBeInUse: boolean,
): Promise<string | undefined> {
  const { database, chosenBy } = workspace;
  const ours = whereaboutsOf(workspace);
  const server = await findServer(workspace);
  if (!server) {
    if (
      !mustBeInUse &&
      (chosenBy === 'config' || (database && (subject !== 'users' || existsSync(ours.file))))
    )
      return undefined;
    if ((mustBeInUse || !database) && (await isInUse(workspace))) return undefined;
    if (!database && chosenBy === 'working folder') await refuseIfBesideConfig(workspace);
    if (mustBeInUse)
      throw new VarysError(
        printable(
          `Nothing was changed: no server or \`varys run\` is known to have used ${database ? `${database} or ` : ''}${ours.file} with ${workspace.configFile ?? 'a configuration'}. Repeat this in the folder where yours runs, with its --config and --store. Before its first start, run \`varys run\` once.`,
        ),
      );
    return `no server or \`varys run\` is known to use ${ours.file}, and this counts only for one that does. If yours runs in another folder, repeat the command there.`;
  }
  if (server.file === ours.file && (subject === 'users' || server.store === ours.store))
    return undefined;
  if (server.store !== ours.store) {
    // One configuration may serve several stores, and a public server needs its user before it starts.
    const isMeant = mustBeInUse ? isInUse : isEstablished;
    if (chosenBy === 'flag' && (subject === 'users' || (await isMeant(workspace))))
      return printable(`this was ${ours.store}, and the running server uses ${server.store}.`);
    throw refusal(server.store, ours.store, storeFix(server));
  }
  const fix = `Run this in ${dirname(server.file)}, or set "spool: ${server.file}" in varys.yml`;
  if (subject === 'users') throw refusal(server.file, ours.file, fix);
  if (subject === 'history') return undefined;
  await workspace.shared
    .use(async () => {})
    .catch((error) => {
      throw new VarysError(`${messageOf(error)} ${refusal(server.file, ours.file, fix).message}`);
    });
  return printable(
    `any silence made while PostgreSQL was down is in ${server.file}, and is not seen from this folder.`,
  );
}
