import { hasRedis } from '../../test/support/redis.js';
import { abandon, abandoned, InputError, runCommand } from '../command.js';
import { readOptions, USAGE } from './options.js';
import { reportOn, reportText } from './report.js';
import { runTrial, timeLimitMs } from './trial.js';

/** For a process or a server that hangs as it starts or stops, which the trial's own limits do not cover. */
const OVERTIME_MS = 120_000;

await runCommand(main);

async function main(): Promise<void> {
  const options = readOptions(process.argv.slice(2));
  if (!options) return console.log(USAGE);
  if (options.queue === 'redis' && !hasRedis)
    throw new InputError('redis-server is not on the PATH. Install it, or pass --queue postgres.');

  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  const tell = (line: string) => abandoned.aborted || console.error(`${seconds().toFixed(1).padStart(6)} s  ${line}`);
  setTimeout(
    () => {
      tell('The trial is stuck, and is abandoned.');
      abandon(1);
    },
    timeLimitMs(options) + OVERTIME_MS,
  ).unref();

  const report = reportOn(await runTrial(options, tell), seconds());
  if (abandoned.aborted) return;
  console.log(options.json ? JSON.stringify(report, null, 2) : reportText(report));
  process.exitCode = report.passed ? 0 : 1;
}
