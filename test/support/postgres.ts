import { setTimeout as delay } from 'node:timers/promises';
import { layoutOf } from '../../libs/embedded/src/postgres/layout.js';
import { isServing, runningPostmaster } from '../../libs/embedded/src/postgres/postmaster.js';

/** Ends a data folder's Postgres behind its users' backs. SIGINT is a clean shutdown, and SIGKILL a crash. */
export async function endPostgres(dataDir: string, signal: 'SIGINT' | 'SIGKILL'): Promise<void> {
  const { cluster } = layoutOf(dataDir);
  const running = await runningPostmaster(cluster);
  if (!running) throw new Error(`No Postgres is running in ${dataDir}.`);
  process.kill(running.pid, signal);
  while (await isServing(running.pid, cluster)) await delay(10);
}
