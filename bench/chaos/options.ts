import { parseArgs } from 'node:util';
import { messageOf } from '#contract';

export class UsageError extends Error {}

export interface Options {
  seed: number;
  faults: number;
  gapMs: number;
  queue: 'redis' | 'postgres';
  json: boolean;
}

export const USAGE = `Usage: npm run chaos -- [options]

Runs two API processes and three workers on loopback, keeps them busy, breaks things, and checks that nothing was lost.
The model and the webhook receivers are stand-ins, so it spends no money. It needs redis-server on the PATH.
It exits with 1 if a check fails.

Options:
  --seed N       which faults come when (default 1)
  --faults N     how many (default 120; every 12 hold one of each kind)
  --gap MS       the mean wait between two faults (default 2500)
  --queue NAME   redis (default), or postgres, which leaves out the faults of Redis
  --json         print the report as JSON`;

/** Null when help is asked for. */
export function readOptions(args: string[]): Options | null {
  const { seed, faults, gap, queue, json, help } = parse(args);
  if (help) return null;
  if (queue !== 'redis' && queue !== 'postgres')
    throw new UsageError(`--queue takes redis or postgres, not "${queue}".`);
  return {
    seed: upTo(2 ** 31, seed, '--seed'),
    faults: upTo(5_000, faults, '--faults'),
    gapMs: upTo(60_000, gap, '--gap'),
    queue,
    json,
  };
}

function parse(args: string[]) {
  const text = (value: string) => ({ type: 'string', default: value }) as const;
  const options = {
    seed: text('1'),
    faults: text('120'),
    gap: text('2500'),
    queue: text('redis'),
    json: { type: 'boolean', default: false },
    help: { type: 'boolean', short: 'h' },
  } as const;
  try {
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw new UsageError(`${messageOf(error)}\n\n${USAGE}`);
  }
}

function upTo(most: number, value: string, flag: string): number {
  if (/^\d+$/.test(value) && Number(value) <= most) return Number(value);
  throw new UsageError(`${flag} takes a whole number up to ${most}, not "${value}".`);
}
