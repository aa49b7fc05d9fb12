import { type Command, Option } from 'commander';
import { type Target, withTarget } from '../flags.js';
import { checkOutput } from './export.js';

export interface Output extends Target {
  json?: boolean;
  csv?: boolean;
  output?: string;
}

/** For a command that prints a run's matches. */
export function withOutput(command: Command): Command {
  return withTarget(
    command
      .optionsGroup('Output:')
      .addOption(new Option('--json', "print the run's result as JSON").conflicts('csv'))
      .option('--csv', 'print the matches as CSV')
      .option('--output <file>', 'also save the matches in a .csv, .xlsx or .jsonl file')
      .hook('preAction', () => checkOutput(command.opts<Output>().output)),
  );
}
