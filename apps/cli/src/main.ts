#!/usr/bin/env node
import { Command, Option } from 'commander';
import { messageOf } from '#contract';
import { addKeyCommands } from './admin/keys.js';
import { addWorkspaceCommands } from './admin/workspaces.js';
import { addFindCommand } from './find/command.js';
import { addMonitorCommands } from './monitors/commands.js';
import { addOperatorCommands } from './operate/commands.js';
import type { Role } from './stack/stack.js';

// The commands are imported when they run, so that --help does not wait for the server's libraries to load.

const program = new Command('muster')
  .description('Finds the entities that meet your conditions, with quotes checked against their sources.')
  .showHelpAfterError('Run muster --help for usage.');

program
  .command('serve')
  .description('run the API and a worker (the default command)')
  .addOption(new Option('--role <role>', 'run only one of the two').choices(['api', 'worker']))
  .action(async ({ role }: { role?: Role }) => {
    const { serve } = await import('./serve.js');
    await serve(role);
  });

addFindCommand(program);
addMonitorCommands(program);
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
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
// A queue client that cannot reach its server keeps the process alive, so it is ended once the output has been taken.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
