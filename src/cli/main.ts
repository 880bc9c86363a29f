#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { runAsCommand } from '../core/development.ts';
import { reportFailure } from './report.ts';

const { version } = createRequire(import.meta.url)('../../package.json');
const VIEWS = ['[views]', 'the folder of views, or a config.yml', 'views'] as const;
const LAYOUT = [
  '--layout <name>',
  'the layout (default: the configured one, else main for a view with no page)',
] as const;
const NO_LAYOUT = ['--no-layout', 'use no layout'] as const;

// Each command is imported when it runs, so that none pays for another's parser or bundler.
const program = new Command('caribou')
  .description('HTML templates as typed code')
  .version(version)
  .showHelpAfterError('Add --help for usage.');

program
  .command('new')
  .description('make a site that is ready to run, test and deploy')
  .argument('<folder>', 'a new or empty folder')
  .addOption(
    new Option('--framework <name>', 'the web framework; workers is Hono on Cloudflare Workers')
      .choices(['express', 'fastify', 'hono', 'workers'])
      .default('express'),
  )
  .action(async (folder, flags) => (await import('./new.ts')).newCommand(folder, flags));

program
  .command('render')
  .description('print a template file or a view')
  .argument('<file-or-view>', "a .bou or .td file, a view's folder, or a view's name")
  .option('--data <file>', 'JSON or YAML for props and args; - reads standard input')
  .option('--views <views>', VIEWS[1])
  .option(...LAYOUT)
  .option(...NO_LAYOUT)
  .option('--indent', 'indent the output')
  .option('--xml', 'write XML')
  .option('-o, --output <file>', 'write to a file')
  .action(async (target, flags) => (await import('./render.ts')).renderCommand(target, flags));

program
  .command('serve')
  .description('preview views with their sample data, and refresh on each edit')
  .argument(...VIEWS)
  .option('--port <port>', 'the port on 127.0.0.1; 0 picks a free one', '4000')
  .option(...LAYOUT)
  .option(...NO_LAYOUT)
  .action(async (views, flags) => (await import('./serve.ts')).serveCommand(views, flags));

program
  .command('check')
  .description("type-check template files with the project's TypeScript")
  .argument(...VIEWS)
  .option('--render', 'also audit every view that has sample data')
  .option('--watch', 'check again whenever a file changes')
  .option(...LAYOUT)
  .option(...NO_LAYOUT)
  .action(async (views, flags) => (await import('./check.ts')).checkCommand(views, flags));

program
  .command('build')
  .description('write one module that serves the views without files or a parser')
  .argument(...VIEWS)
  .requiredOption('-o, --output <file>', 'the module to write, or the folder for a library')
  .addOption(
    new Option(
      '--library <folder>',
      'build parts and modules for publishing, in place of views',
    ).conflicts(['external', 'copy', 'layout']),
  )
  .option(
    '--external <file>',
    'import this module of yours, and do not copy it (repeatable)',
    (file, files: string[] = []) => [...files, file],
  )
  .option(
    '--copy <file>',
    'copy this module in, though the application imports it too (repeatable)',
    (file, files: string[] = []) => [...files, file],
  )
  .option('--no-compile', 'keep tags as calls, for a smaller module')
  .option(...LAYOUT)
  .option(...NO_LAYOUT)
  .action(async (views, flags, { args }) =>
    flags.library === undefined
      ? (await import('./build.ts')).buildCommand(views, flags)
      : (await import('./library.ts')).libraryCommand(flags, args),
  );

program
  .command('export')
  .description('write a site as static files, and check its links')
  .argument('<site>', 'an origin such as http://127.0.0.1:3000, or a server such as dist/server.js')
  .requiredOption('-o, --output <folder>', 'a new or empty folder, or an earlier export')
  .option(
    '--path <path>',
    'also start from this path, which no link leads to (repeatable)',
    (path, paths: string[] = []) => [...paths, path],
  )
  .option('--site <origin>', 'where the export will be published, for URLs that stay absolute')
  .option('--limit <count>', 'the most pages and files to read', '50000')
  .action(async (site, flags) => (await import('./export.ts')).exportCommand(site, flags));

program
  .command('convert')
  .description('turn HTML, a page or a part, into a template')
  .argument('[file]', 'the HTML; - reads standard input', '-')
  .option('--module', 'write a module in place of a .bou body')
  .option('--keep-whitespace', "keep the source's indentation too")
  .option('--encoding <name>', 'the encoding, if the HTML does not say or is wrong')
  .option('-o, --output <file>', 'write to a file')
  .action(async (file, flags) => (await import('./convert.ts')).convertCommand(file, flags));

program
  .command('init')
  .description('make a small folder of views to start from')
  .argument('[folder]', 'where to put it', 'views')
  .action(async (folder) => (await import('./init.ts')).initCommand(folder));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
});

runAsCommand();
program.parseAsync().catch(reportFailure);
