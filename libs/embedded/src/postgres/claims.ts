import { randomBytes, randomInt } from 'node:crypto';
import { mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { findProcess } from './process-table.js';

// Node has no flock. A claim is an empty file named after its process, so it lapses when that process dies, and since
// no name is ever used twice, anyone may delete a lapsed claim without racing a new one.
const CLAIM_NAME = /^(\d+)-(\w+)-(\d+)-\w+$/;
const LOCK_PATIENCE_MS = 300_000;

export interface Claim {
  /** The pids behind the other claims that still stand. */
  others(): Promise<number[]>;
  release(): Promise<void>;
}

export async function claim(folder: string): Promise<Claim> {
  const self = await findProcess(process.pid);
  if (!self) throw new Error('The process table cannot be read. Is /proc mounted?');
  await mkdir(folder, { recursive: true });
  // Claims that came along in a copy of the folder are about the original.
  const here = String((await stat(folder, { bigint: true })).ino);
  const ownName = `${process.pid}-${self.birth}-${here}-${randomBytes(6).toString('hex')}`;
  await writeFile(join(folder, ownName), '');
  return {
    async others() {
      const pids: number[] = [];
      for (const name of await readdir(folder)) {
        const [, pid, birth, place] = CLAIM_NAME.exec(name) ?? [];
        if (!pid || name === ownName) continue;
        if (place === here && (await findProcess(Number(pid)))?.birth === birth) pids.push(Number(pid));
        else await rm(join(folder, name), { force: true });
      }
      return pids;
    },
    release: () => rm(join(folder, ownName), { force: true }),
  };
}

/** Each contender claims first and looks second, so two can both step back but never both go ahead. */
export async function exclusively<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const deadline = performance.now() + LOCK_PATIENCE_MS;
  for (;;) {
    const own = await claim(folder);
    try {
      const [rival] = await own.others();
      if (rival === undefined) return await work();
      if (performance.now() > deadline) throw new Error(`Process ${rival} is stuck starting or stopping it.`);
    } finally {
      await own.release();
    }
    await delay(randomInt(10, 100));
  }
}
