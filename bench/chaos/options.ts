import { oneOf, readArgs, wholeNumber } from '../command.js';

export interface Options {
  seed: number;
  faults: number;
  gapMs: number;
  outageMs: number;
  queue: 'redis' | 'postgres';
  json: boolean;
}

export const USAGE = `Usage: npm run chaos -- [options]

Runs two API processes and three workers on loopback, keeps them busy, breaks things, and checks that nothing was lost.
The model, search, the web and the webhook receivers are stand-ins, so it spends no money.
It needs redis-server on the PATH. It exits with 1 if a check fails.

Options:
  --seed N       which faults come when (default 1)
  --faults N     how many (default 127; the first 14 hold one of each kind)
  --gap MS       the mean wait between two faults (default 2500)
  --outage MS    the least that a long outage of the model or of search lasts (default 45000)
  --queue NAME   redis (default), or postgres, which leaves out the faults of Redis
  --json         print the report as JSON`;

/** Null when help is asked for. */
export function readOptions(args: string[]): Options | null {
  const { seed, faults, gap, outage, queue, json, help } = parse(args);
  if (help) return null;
  return {
    seed: wholeNumber(seed, '--seed'),
    faults: wholeNumber(faults, '--faults', 5_000),
    gapMs: wholeNumber(gap, '--gap', 60_000),
    outageMs: wholeNumber(outage, '--outage', 600_000),
    queue: oneOf(['redis', 'postgres'], queue, '--queue'),
    json,
  };
}

function parse(args: string[]) {
  const text = (value: string) => ({ type: 'string', default: value }) as const;
  const options = {
    seed: text('1'),
    faults: text('127'),
    gap: text('2500'),
    outage: text('45000'),
    queue: text('redis'),
    json: { type: 'boolean', default: false },
    help: { type: 'boolean', short: 'h' },
  } as const;
  return readArgs({ args, options }, USAGE).values;
}
