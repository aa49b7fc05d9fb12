import { constants } from 'node:os';
import { SettingError } from '#platform';
import { loadSettings } from '../../apps/cli/src/environment.js';
import { Closing } from './closing.js';
import { InputError, readData } from './data.js';
import { evaluate, failuresIn } from './evaluate.js';
import { readOptions, USAGE } from './options.js';
import { reportText } from './print.js';
import { targetsOf } from './targets.js';

let isInterrupted = false;
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    isInterrupted = true;
    void Closing.everything().finally(() => process.exit(128 + constants.signals[signal]));
  });
}

try {
  await main();
} catch (error) {
  const isUsersMistake = error instanceof InputError || error instanceof SettingError;
  // An interruption stops the server under whichever request was in flight.
  if (!isInterrupted) console.error(isUsersMistake ? error.message : error);
  process.exitCode = isUsersMistake ? 2 : 1;
}

async function main(): Promise<void> {
  // npm runs scripts in the package's folder, and says in INIT_CWD where the user was.
  const options = readOptions(process.argv.slice(2), process.env.INIT_CWD ?? process.cwd());
  if (!options) return console.log(USAGE);

  const report = await evaluate(readData(options.folder), options, loadSettings().model, console.error);
  console.log(options.json ? JSON.stringify({ ...report, targets: targetsOf(report) }, null, 2) : reportText(report));
  for (const failure of failuresIn(report)) {
    console.error(`A run failed, so its figures mean nothing: ${failure}`);
    process.exitCode = 1;
  }
}
