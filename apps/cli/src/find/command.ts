import { type Command, InvalidArgumentError, Option } from 'commander';
import { LIMITS } from '#contract';
import type { FindOptions } from './find.js';

export function addFindCommand(program: Command): void {
  program
    .command('find')
    .description('run one search and print its matches')
    .argument('<objective...>', 'what to find, such as "Find landlocked countries in Africa that export gold"')
    .option('--in <path-or-collection>', 'a file, a folder, a collection or "web" to search; may be repeated', collect)
    .option('--candidates <file>', 'judge only the entities in a CSV, XLSX, JSON or text list')
    .option('--exclude <file>', 'leave out the entities in such a list, or in an export; may be repeated', collect)
    .option('--name-column <column>', 'the header or number of the column of names, where it is not plain')
    .option('--url-column <column>', 'the same for URLs')
    .option('--sheet <name>', 'the sheet of a workbook to read')
    .option('--limit <n>', `the most matches to find, ${LIMITS.minMatches} to ${LIMITS.maxMatches}`, readLimit, 50)
    .addOption(new Option('--json', "print the run's result as JSON").conflicts('csv'))
    .option('--csv', 'print the matches as CSV')
    .option('--output <file>', 'also save the matches in a .csv, .xlsx or .jsonl file')
    .action(async (words: string[], options: FindOptions) => {
      const { find } = await import('./find.js');
      await find(words.join(' '), options);
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function readLimit(text: string): number {
  const limit = Number(text);
  if (Number.isInteger(limit) && limit >= LIMITS.minMatches && limit <= LIMITS.maxMatches) return limit;
  throw new InvalidArgumentError(`It must be a whole number from ${LIMITS.minMatches} to ${LIMITS.maxMatches}.`);
}
