import { existsSync } from 'node:fs';
import { mkdir, rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { handOver } from '../postgres/account.js';
import { claim, exclusively } from '../postgres/claims.js';
import { layoutOf } from '../postgres/layout.js';
import { stopServer } from '../postgres/server.js';
import { syncFolder } from './archive.js';
import { SECRET_FILES } from './secret-files.js';

/** The cluster is last, so that one which is in place has its password and its secrets beside it. */
function partsOf(dataDir: string): string[] {
  const { password, cluster } = layoutOf(dataDir);
  return [...SECRET_FILES.map((name) => join(dataDir, name)), password, cluster];
}

function hasData(dataDir: string): boolean {
  return partsOf(dataDir).some((path) => existsSync(path));
}

export async function checkReplaceable(dataDir: string, replace: boolean): Promise<void> {
  const { users } = layoutOf(dataDir);
  if (existsSync(users)) {
    const own = await claim(users);
    const [pid] = await own.others().finally(() => own.release());
    if (pid !== undefined) {
      throw new Error(`${dataDir} is in use by process ${pid}. Stop it, or set MUSTER_DATA_DIR to a new folder.`);
    }
  }
  if (replace || !hasData(dataDir)) return;
  throw new Error(
    `${dataDir} already holds data. Set MUSTER_DATA_DIR to a new folder, or add --replace, which keeps the old data aside.`,
  );
}

/** Resolves to where the old data went, if there was any. That is itself a data folder. */
export async function moveIn(draft: string, dataDir: string, replace: boolean): Promise<string | null> {
  const layout = layoutOf(dataDir);
  await mkdir(layout.home, { recursive: true, mode: 0o700 });
  // Whoever starts Muster takes this lock, so no one can come in between the check and the last move.
  return exclusively(layout.lock, async () => {
    await checkReplaceable(dataDir, replace);
    // A Muster that was killed leaves its server running.
    await stopServer(layout);
    const keptIn = hasData(dataDir) ? join(dataDir, `replaced-${new Date().toISOString().replaceAll(':', '')}`) : null;
    if (keptIn) await mkdir(layoutOf(keptIn).home, { recursive: true, mode: 0o700 });
    await giveToOwner(dataDir, [draft, layout.home, ...(keptIn ? [keptIn] : [])]);
    await moveAll([...(keptIn ? movesOf(dataDir, keptIn).reverse() : []), ...movesOf(draft, dataDir)]);
    for (const folder of [layout.home, dataDir]) await syncFolder(folder);
    return keptIn;
  });
}

/** When root restores into another user's folder, that user must still be able to start Muster there. */
async function giveToOwner(dataDir: string, folders: string[]): Promise<void> {
  const { uid, gid } = await stat(dataDir);
  if (process.geteuid?.() !== 0 || uid === 0) return;
  for (const folder of folders) await handOver(folder, { uid, gid });
}

function movesOf(from: string, to: string): [string, string][] {
  const targets = partsOf(to);
  return partsOf(from)
    .map((source, index): [string, string] => [source, targets[index] ?? ''])
    .filter(([source]) => existsSync(source));
}

/** Undoes the earlier moves if one fails. */
async function moveAll([move, ...later]: [string, string][]): Promise<void> {
  if (!move) return;
  const [from, to] = move;
  await rename(from, to);
  try {
    await moveAll(later);
  } catch (error) {
    await rename(to, from);
    throw error;
  }
}
