import { resolve } from 'node:path';
import { hasRedis } from '../../test/support/redis.js';
import type { Queue } from '../../test/support/world.js';
import { InputError, oneOf, readArgs, wholeNumber } from '../command.js';
import { type Dataset, readData } from '../eval/data.js';
import { MEASURES } from './measures/index.js';

const PARTS = Object.keys(MEASURES) as (keyof typeof MEASURES)[];
const MOST_ROUNDS = 15;

export interface Options {
  parts: typeof PARTS;
  queues: Queue[];
  rounds: number;
  dataset?: Dataset;
  json: boolean;
}

export const USAGE = `Usage: npm run bench -- [options]

Measures Muster against floors, on loopback and with stand-ins for every provider. It spends no money.

Options:
  --only PARTS   any of ${PARTS.join(',')}
  --queue NAME   postgres or redis (default: both, if redis-server is on the PATH)
  --rounds N     from 1 to ${MOST_ROUNDS} (default 3)
  --data DIR     the records and queries for "cost", laid out as for npm run eval (default: made-up companies)
  --json         print the rows as JSON`;

const FLAGS = {
  only: { type: 'string' },
  queue: { type: 'string' },
  rounds: { type: 'string', default: '3' },
  data: { type: 'string' },
  json: { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Null when help is asked for. A relative DIR is taken from `cwd`. */
export function readOptions(args: string[], cwd: string): Options | null {
  const { only, queue, data, json, help, ...given } = readArgs({ args, options: FLAGS }, USAGE).values;
  if (help) return null;
  const rounds = wholeNumber(given.rounds, '--rounds', MOST_ROUNDS);
  if (rounds === 0) throw new InputError('--rounds must be at least 1.');
  if (queue === 'redis' && !hasRedis) throw new InputError('redis-server is not on the PATH.');
  const dataset = data === undefined ? undefined : readData(resolve(cwd, data)).datasets[0];
  if (data !== undefined && !dataset) throw new InputError('--data needs a subfolder with records and queries.');
  const available: Queue[] = hasRedis ? ['postgres', 'redis'] : ['postgres'];
  return {
    parts: only?.split(',').map((part) => oneOf(PARTS, part.trim(), '--only')) ?? PARTS,
    queues: queue === undefined ? available : [oneOf(available, queue, '--queue')],
    rounds,
    dataset,
    json,
  };
}
