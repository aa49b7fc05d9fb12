#!/usr/bin/env node
import { Command, InvalidArgumentError, Option } from 'commander';
import { LIMITS, messageOf } from '#contract';
import type { FindOptions } from './find/find.js';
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

program
  .command('find')
  .description('run one search and print its matches')
  .argument('<objective...>', 'what to find, such as "Find landlocked countries in Africa that export gold"')
  .option('--in <path-or-collection>', 'a file, a folder, a collection or "web" to search; may be repeated', collect)
  .option('--limit <n>', `the most matches to find, ${LIMITS.minMatches} to ${LIMITS.maxMatches}`, readLimit, 50)
  .addOption(new Option('--json', "print the run's result as JSON").conflicts('csv'))
  .option('--csv', 'print the matches as CSV')
  .action(async (words: string[], options: FindOptions) => {
    const { find } = await import('./find/find.js');
    await find(words.join(' '), options);
  });

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function readLimit(text: string): number {
  const limit = Number(text);
  if (Number.isInteger(limit) && limit >= LIMITS.minMatches && limit <= LIMITS.maxMatches) return limit;
  throw new InvalidArgumentError(`It must be a whole number from ${LIMITS.minMatches} to ${LIMITS.maxMatches}.`);
}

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
