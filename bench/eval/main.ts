import { loadSettings } from '../../apps/cli/src/environment.js';
import { runCommand } from '../command.js';
import { readData } from './data.js';
import { evaluate, failuresIn } from './evaluate.js';
import { readOptions, USAGE } from './options.js';
import { reportText } from './print.js';
import { targetsOf } from './targets.js';

await runCommand(main);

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
