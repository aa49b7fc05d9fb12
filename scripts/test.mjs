import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { inRoot, ROOT } from './setup/checkout.mjs';
import { setUp } from './setup/set-up.mjs';

await setUp();

// As flags rather than NODE_OPTIONS, these reach Jest's workers but not the programs that tests start.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const jest = spawn(process.execPath, [...flags, inRoot('node_modules/jest/bin/jest.js'), ...process.argv.slice(2)], {
  cwd: ROOT,
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => jest.kill(signal));

const [code, signal] = await once(jest, 'exit');
process.exitCode = code ?? 128 + constants.signals[signal];
