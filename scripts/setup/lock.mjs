import { randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

// The holder touches its file every second, so one this old was left by a process whose pid has been reused.
const ABANDONED_MS = 30_000;

/** Each contender leaves a file first and looks second, so two can both step back but never both go ahead. */
export async function exclusively(folder, { work, onWait }) {
  const ownName = `${process.pid}-${randomInt(2 ** 32)}`;
  const touch = () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, ownName), String(Date.now()));
  };
  for (let tries = 1; ; tries++) {
    touch();
    const heartbeat = setInterval(touch, 1000);
    try {
      if (!readdirSync(folder).some((name) => name !== ownName && isHeld(folder, name))) return await work();
    } finally {
      clearInterval(heartbeat);
      rmSync(join(folder, ownName), { force: true });
    }
    if (tries === 5) onWait();
    await delay(randomInt(50, 250));
  }
}

function isHeld(folder, name) {
  const file = statSync(join(folder, name), { throwIfNoEntry: false });
  if (!file) return false;
  if (Date.now() - file.mtimeMs < ABANDONED_MS && isAlive(Number.parseInt(name))) return true;
  rmSync(join(folder, name), { force: true });
  return false;
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}
