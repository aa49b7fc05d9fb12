import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { World } from './world.js';

/** The most that a world's server grows during `work`, in MiB of resident memory. Unlike a heap cap, it sees Buffers. */
export async function growthDuring({ env }: World, work: () => Promise<unknown>): Promise<number> {
  if (process.platform !== 'linux') return work().then(() => 0);
  const [pid] = readdirSync(join(env.MUSTER_DATA_DIR!, 'servers'));
  // A server that has died has no size, and fails the test by not answering.
  const resident = () => {
    try {
      return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    } catch {
      return 0;
    }
  };
  const before = resident();
  let peak = before;
  const gauge = setInterval(() => (peak = Math.max(peak, resident())), 10);
  await work().finally(() => clearInterval(gauge));
  return Math.max(peak, resident()) - before;
}
