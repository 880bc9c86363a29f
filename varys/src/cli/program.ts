import { Command } from 'commander';
import { VarysError, warn } from '../errors.ts';
import { HISTORY_PARAMETERS } from '../store/history-query.ts';
import { VERSION } from '../version.ts';
import type { Places, Workspace } from '../workspace.ts';
import { addCheckCommand, formatOption } from './check-command.ts';
import type { Subject } from './right-store.ts';

function withPlaces(command: Command): Command {
  return command
    .exitOverride()
    .option('--checks <folder>', 'Your own checks (default: ./checks)')
    .option('--store <file|url>', 'A SQLite file or a postgres:// URL (default: checks.sqlite)')
    .option('--config <file>', 'The configuration (default: varys.yml, if present)');
}

/** The commands depend on these flags, so they are read first, wherever they stand. */
export function readPlaces(args: readonly string[]): { places: Places; rest: string[] } {
  const reader = withPlaces(new Command());
  const { operands, unknown } = reader.parseOptions([...args]);
  return { places: reader.opts(), rest: [...operands, ...unknown] };
}

const collect = (value: string, values: string[] = []): string[] => [...values, value];

/** Commands whose names are not reserved, so that a check or an instance may have one. */
const YIELDING = ['alert', 'silence', 'uptime'];

/** A check of the command's name keeps it. With the reserved prefix it is always the command. */
function yieldedName({ targets }: Workspace, name: string): string {
  return targets.find(name) ? `varys_${name}` : name;
}

/** Whether it would succeed in any store. Another host, or an id to lift, has to be found there. */
function changesBlindly(action: Command, { runner }: Workspace): boolean {
  const { host = runner.host, all } = action.opts();
  return host === runner.host && action.name() !== 'list' && (action.name() !== 'lift' || !!all);
}

/** Makes a command, and those under it, first make sure that the store is the server's. */
function againstServer(command: Command, workspace: Workspace, subject: Subject): Command {
  let doubt: string | undefined;
  return command
    .hook('preAction', async (_, action) => {
      const { confirmStore } = await import('./right-store.ts');
      doubt = await confirmStore(
        workspace,
        subject,
        subject === 'silences' && changesBlindly(action, workspace),
      );
    })
    .hook('postAction', () => (doubt ? warn(doubt) : undefined));
}

function addSilenceCommand(program: Command, workspace: Workspace): void {
  const load = () => import('./silence.ts');
  const command = program.command(yieldedName(workspace, 'silence'));
  const silence = againstServer(command, workspace, 'silences')
    .description('Hold back alerts for a time')
    .argument('<duration>', 'How long, such as 30m or 2h')
    .argument('[instances...]')
    .option('--tag <tag>', 'The instances with this tag (repeatable)', collect)
    .option('--all', 'Every alert of the host, and the alert that it has gone silent')
    .option('--host <name>', 'Another host in the store (default: this one)')
    .option('--reason <text>', 'Shown in the list and on the dashboard')
    .action(async (duration, names, flags) =>
      (await load()).addSilence(workspace, duration, names, flags),
    );
  silence
    .command('list')
    .description('List the silences in force')
    .addOption(formatOption('pretty', 'json'))
    .action(async ({ format }) => (await load()).listSilences(workspace, format));
  silence
    .command('lift')
    .description('End silences now')
    .argument('[ids...]')
    .option('--all', "All of the host's, except recurring windows")
    .option('--host <name>', 'With --all, another host in the store (default: this one)')
    .action(async (ids, flags) => (await load()).liftSilences(workspace, ids, flags));
}

// Each command's code is imported when it runs, so that a check does not wait for the server's.
export function createProgram(workspace: Workspace): Command {
  const program = withPlaces(new Command('varys'))
    .description('A system check, written once, as a command, a web service and a history')
    .version(VERSION)
    .enablePositionalOptions()
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .addHelpText(
      'after',
      '\nExit status: 0 passed or collected, 1 warning, 2 failed, 3 could not run.',
    );

  for (const target of workspace.targets.all) addCheckCommand(program, target, workspace);

  program
    .command('run')
    .description('Test every instance in varys.yml, with one exit status')
    .option('--tag <tag>', 'Only those with this tag (repeatable)', collect)
    .addOption(formatOption('pretty', 'json', 'nagios'))
    .action(async (flags) => (await import('./run.ts')).runCommand(workspace, flags));

  program
    .command('history')
    .description('Read stored results, newest first')
    .argument('[check]', HISTORY_PARAMETERS.check)
    .option('--host <name>', HISTORY_PARAMETERS.host)
    .option('--since <when>', HISTORY_PARAMETERS.since)
    .option('--failed', HISTORY_PARAMETERS.failed)
    .option('--limit <count>', `${HISTORY_PARAMETERS.limit} (default: 50 in a table, else all)`)
    .addOption(formatOption('pretty', 'json', 'csv'))
    .action(async (check, flags) =>
      (await import('./history.ts')).historyCommand(workspace, check, flags),
    );

  program
    .command(yieldedName(workspace, 'uptime'))
    .description('Show uptime over 24 hours, 7 days and 30 days, and the incidents')
    .argument('[check]', 'Only this check or instance')
    .option('--host <name>', 'Only this host')
    .option('--since <when>', 'Incidents this recent (default: 30d)')
    .option('--limit <count>', 'Most incidents to give (default: 50)')
    .addOption(formatOption('pretty', 'json'))
    .action(async (check, flags) =>
      (await import('./uptime.ts')).uptimeCommand(workspace, check, flags),
    );

  againstServer(program.command('forget'), workspace, 'history')
    .description('Take a retired host or check off the dashboard; its history stays')
    .argument('<host>')
    .argument('[check]')
    .action(async (host, check) => {
      const count = await workspace.existingStore().forget(host, check);
      if (!count) throw new VarysError(`The dashboard shows no ${check ?? 'check'} on ${host}.`);
      console.log(`Took ${count} off the dashboard.`);
    });

  addSilenceCommand(program, workspace);

  program
    .command(yieldedName(workspace, 'alert'))
    .description('Work with the alerts in varys.yml')
    .command('test')
    .description('Send a sample failure and recovery through each alert')
    .action(async () => (await import('./alert.ts')).testAlerts(workspace));

  program
    .command('serve')
    .description('Serve the checks and the dashboard, and run the schedules')
    .option('--port <port>', 'The port; 0 picks a free one', '3000')
    .option('--host <address>', 'The address; beyond loopback it needs a user', '127.0.0.1')
    .option('--open', 'While no user exists, ask for no login, even through a proxy')
    .option('--tls-cert <file>', 'A PEM certificate, to serve HTTPS')
    .option('--tls-key <file>', 'Its PEM key')
    .action(async (flags) => (await import('./serve.ts')).serveCommand(workspace, flags));

  const user = program.command('user').description('Manage who may use the web service');
  againstServer(user, workspace, 'users');
  user
    .command('add <name>')
    .description("Add a user, or change one's password")
    .option('--password-stdin', 'Read the password from standard input')
    .action(async (name, flags) =>
      (await import('./user.ts')).addUser(workspace, name, !!flags.passwordStdin),
    );
  user
    .command('remove <name>')
    .description('Remove a user')
    .action(async (name) => (await import('./user.ts')).removeUser(workspace, name));
  user
    .command('list')
    .description('List the users')
    .action(async () => (await import('./user.ts')).listUsers(workspace));

  program
    .command('commands')
    .description('List the checks and commands')
    .action(() => program.outputHelp());
  return program;
}

/** Names are taken in any letter case, and no command at all lists them. */
export function normaliseCommand(
  workspace: Workspace,
  [first = 'commands', ...rest]: readonly string[],
): string[] {
  if (first.startsWith('-')) return [first, ...rest];
  const nameOf = (word: string): string => {
    const name = word.toLowerCase();
    const yielding = YIELDING.find((each) => name === `varys_${each}`);
    return yielding ? yieldedName(workspace, yielding) : name;
  };
  const name = nameOf(first);
  return [name, ...(name === 'help' ? rest.map(nameOf) : rest)];
}
