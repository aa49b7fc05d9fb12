import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { type Claim, claim, exclusively } from './claims.js';
import { SUPERUSER } from './cluster.js';
import { type Layout, layoutOf } from './layout.js';
import { runningPostmaster } from './postmaster.js';
import { ensureServer, LOOPBACK, stopServer } from './server.js';

export interface EmbeddedPostgres {
  url: string;
  /** Starts the server again, at the same address, if it has died. Says whether it had. */
  revive(): Promise<boolean>;
  /** Gives up this use of the server, and shuts it down if no other is left. */
  stop(): Promise<void>;
}

/** Starts the data folder's Postgres server, or joins it if it is running. */
export async function startEmbeddedPostgres(dataDir: string): Promise<EmbeddedPostgres> {
  const layout = layoutOf(dataDir);
  try {
    await mkdir(layout.home, { recursive: true, mode: 0o700 });
    return await exclusively(layout.lock, () => join(layout));
  } catch (error) {
    throw new Error(
      `Embedded Postgres could not start in ${layout.home}.\n${(error as Error).message}\n` +
        'Fix that, choose another MUSTER_DATA_DIR, or set DATABASE_URL to use a Postgres server of your own.',
      { cause: error },
    );
  }
}

async function join(layout: Layout): Promise<EmbeddedPostgres> {
  const use = await claim(layout.users);
  try {
    const port = await ensureServer(layout, { inUse: (await use.others()).length > 0 });
    const password = (await readFile(layout.password, 'utf8')).trim();
    let stopping: Promise<void> | undefined;
    return {
      url: `postgresql://${SUPERUSER}:${password}@${LOOPBACK}:${port}/postgres`,
      revive: () => revive(layout, () => stopping === undefined),
      stop: () => (stopping ??= stop(layout, use)),
    };
  } catch (error) {
    // The reason for the failed start matters more than any trouble in tidying up.
    await leave(layout, use).catch(() => undefined);
    throw error;
  }
}

async function revive(layout: Layout, isWanted: () => boolean): Promise<boolean> {
  // A folder that has been deleted must not come back as an empty database.
  const isDead = async () => isWanted() && existsSync(layout.cluster) && !(await runningPostmaster(layout.cluster));
  if (!(await isDead())) return false;
  return exclusively(layout.lock, async () => {
    if (!(await isDead())) return false;
    await ensureServer(layout, { inUse: true });
    return true;
  });
}

async function stop(layout: Layout, use: Claim): Promise<void> {
  // Postgres stops by itself when its folder is deleted, and taking the lock would bring the folder back.
  if (existsSync(layout.users)) await exclusively(layout.lock, () => leave(layout, use));
}

async function leave(layout: Layout, use: Claim): Promise<void> {
  await use.release();
  if ((await use.others()).length === 0) await stopServer(layout);
}
