import { constants } from 'node:os';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { messageOf } from '#contract';
import { SettingError } from '#platform';
import { Closing } from './closing.js';

/** A mistake in the command line or the data, which is reported without a stack. */
export class InputError extends Error {}

const abandoning = new AbortController();

/** Once this is aborted, whatever fails does so because its server was stopped under it. */
export const abandoned = abandoning.signal;

export function abandon(exitCode: number): void {
  abandoning.abort();
  void Closing.everything().finally(() => process.exit(exitCode));
}

export async function runCommand(main: () => Promise<void>): Promise<void> {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => abandon(128 + constants.signals[signal]));
  try {
    await main();
  } catch (error) {
    const isUsersMistake = error instanceof InputError || error instanceof SettingError;
    if (!abandoned.aborted) console.error(isUsersMistake ? error.message : error);
    process.exitCode = isUsersMistake ? 2 : 1;
  }
}

export function readArgs<Config extends ParseArgsConfig>(config: Config, usage: string) {
  try {
    return parseArgs(config);
  } catch (error) {
    throw new InputError(`${messageOf(error)}\n\n${usage}`);
  }
}

export function oneOf<T extends string>(choices: readonly T[], value: string, flag: string): T {
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw new InputError(`${flag} takes ${choices.join(', ')}, not "${value}".`);
  return choice;
}

export function wholeNumber(value: string, flag: string, most = 2 ** 31): number {
  if (/^\d+$/.test(value) && Number(value) <= most) return Number(value);
  throw new InputError(`${flag} takes a whole number up to ${most}, not "${value}".`);
}
