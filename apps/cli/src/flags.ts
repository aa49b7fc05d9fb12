import { type Command, InvalidArgumentError } from 'commander';

/** The server that the user names, if any. */
export interface Target {
  url?: string;
  key?: string;
}

export function withTarget(command: Command): Command {
  return command
    .optionsGroup('Server:')
    .option('--url <url>', 'use this server (or set MUSTER_URL)')
    .option('--key <key>', 'its API key (or set MUSTER_API_KEY)')
    .optionsGroup('Options:');
}

export function examples(...commands: string[]): string {
  return ['\nExamples:', ...commands.map((command) => `  muster ${command}`)].join('\n');
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function readNumber(text: string): number {
  const digits = text.trim().replace(/^\$/, '');
  if (digits !== '' && Number.isFinite(Number(digits))) return Number(digits);
  throw new InvalidArgumentError('It must be a number.');
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const number = Number(text);
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** Commander turns a null value into an empty string, so "none" is kept as it is until `orNull`. */
export type Limit = number | 'none';

export function readLimit(text: string): Limit {
  return text === 'none' ? text : readNumber(text);
}

export function orNull<T>(value: T | 'none'): T | null {
  return value === 'none' ? null : value;
}
