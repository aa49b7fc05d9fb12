#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { messageOf } from '#contract';
import { addKeyCommands } from './admin/keys.js';
import { addWorkspaceCommands } from './admin/workspaces.js';
import { addCollectionCommands } from './collections/commands.js';
import { EXIT, EXIT_HELP } from './exit-codes.js';
import { addFindCommand } from './find/command.js';
import { examples } from './flags.js';
import { addMonitorCommands } from './monitors/commands.js';
import { addOperatorCommands } from './operate/commands.js';
import { addRunCommands } from './runs/commands.js';
import type { Role } from './stack/stack.js';
import { hideStatus } from './terminal/status-line.js';
import { plainLines } from './terminal/text.js';

// The server's libraries are imported only by the commands that need them, so that --help does not wait for them.

// Counted from this file's place in dist/, the only one from which it runs.
const { version } = JSON.parse(readFileSync(new URL('../../../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

const EXAMPLES = examples(
  'find "Find landlocked countries in Africa that export gold"',
  'find "Find companies that make anvils" --in ./notes --csv > anvils.csv',
  'serve',
  'runs list --url https://muster.example.com --key KEY',
);

const program = new Command('muster')
  .description('Finds the entities that meet your conditions, with quotes checked against their sources.')
  .version(version)
  // Otherwise a subcommand's value that starts with -V would ask for the version.
  .enablePositionalOptions()
  // Commander's own message would repeat the whole of a misplaced --key=SECRET.
  .configureOutput({ outputError: (text, write) => write(plainLines(text.replace(/(?<=--key)=[^']*/, ''))) })
  .addHelpText('after', `${EXAMPLES}\n\n${EXIT_HELP}`)
  .showHelpAfterError('Add --help for usage.');

addFindCommand(program);
addRunCommands(program);
addCollectionCommands(program);
addMonitorCommands(program);

program
  .command('serve')
  .description('run the API and a worker (the default command)')
  .addOption(new Option('--role <role>', 'run only one of the two').choices(['api', 'worker']))
  .action(async ({ role }: { role?: Role }) => {
    const { serve } = await import('./serve.js');
    await serve(role);
  });

addKeyCommands(program);
addWorkspaceCommands(program);
addOperatorCommands(program);

// A reader such as `head` may leave early. The command still has a database to stop.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

const args = process.argv.slice(2);
try {
  await program.parseAsync(args.length === 0 || args[0]?.startsWith('--role') ? ['serve', ...args] : args, {
    from: 'user',
  });
} catch (error) {
  hideStatus();
  console.error(`error: ${plainLines(messageOf(error))}`);
  process.exitCode = EXIT.error;
}
// A queue client that cannot reach its server keeps the process alive, so it is ended once the output has been taken.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
