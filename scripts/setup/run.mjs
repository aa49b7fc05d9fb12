import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './checkout.mjs';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs a tool in the root, keeping its output for the error: stdout belongs to the command the user asked for. */
export async function run(label, [command, ...args], env = {}) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));

  // Left running after an interruption, the tool would collide with the next set-up.
  let interruption;
  const interrupt = (signal) => child.kill((interruption = signal));
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const [code] = await once(child, 'close');
    if (code !== 0) throw new Error(`${label} failed.\n${Buffer.concat(output).toString().trim()}`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    if (interruption) process.kill(process.pid, interruption);
  }
}
