import { cpus } from 'node:os';
import type { Queue } from '../../test/support/world.js';
import { Closing } from '../closing.js';
import { abandon, abandoned, runCommand } from '../command.js';
import { type Measure, type Reading, type Row, rowsOf } from './measure.js';
import { MEASURES } from './measures/index.js';
import { type Options, readOptions, USAGE } from './options.js';
import { reportText } from './report.js';

/** Several times what the slowest round takes on two cores. */
const ROUND_LIMIT_MS = 20 * 60_000;

await runCommand(main);

async function main(): Promise<void> {
  const options = readOptions(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  if (!options) return console.log(USAGE);

  const rows: Row[] = [];
  for (const part of options.parts) {
    const measure = MEASURES[part];
    if (measure.needsLinux && process.platform !== 'linux') {
      console.error(`Skipped "${part}", which reads /proc.`);
      continue;
    }
    for (const queue of options.queues.slice(0, measure.onBothQueues ? undefined : 1)) {
      console.error(`Measuring ${part}, queued in ${queue}`);
      rows.push(...rowsOf(await roundsOf(measure, queue, options), measure.onBothQueues ? queue : null));
    }
  }
  const report = { machine: `Node ${process.versions.node} and ${cpus().length} x ${cpus()[0]?.model}`, rows };
  if (!abandoned.aborted) console.log(options.json ? JSON.stringify(report, null, 2) : reportText(report));
}

function roundsOf(measure: Measure, queue: Queue, { rounds, dataset }: Options): Promise<Reading[][]> {
  return Closing.after(async (closing) => {
    const limit = setTimeout(() => {
      console.error('A round is stuck, so the benchmark is abandoned.');
      abandon(1);
    }, ROUND_LIMIT_MS);
    closing.add(() => clearTimeout(limit));
    const makeRound = await measure.prepare({ queue, closing, dataset });
    const readings: Reading[][] = [];
    for (let round = 1; round <= (measure.oneRound ? 1 : rounds); round++) {
      limit.refresh();
      readings.push(await makeRound(round));
    }
    return readings;
  });
}
