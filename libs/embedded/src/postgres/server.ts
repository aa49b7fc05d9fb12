import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { open, readFile, rename, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Account, chooseAccount } from './account.js';
import { ensureCluster } from './cluster.js';
import { installedBinaries } from './installed-binaries.js';
import type { Layout } from './layout.js';
import { packagedBinaries } from './packaged-binaries.js';
import { clusterMark, isServing, lastPort, pidFile, recordedPostmaster, runningPostmaster } from './postmaster.js';
import { spawnOptions, workingFolderPath } from './program.js';

interface Launch {
  binaries: string;
  account: Account | undefined;
  port: number;
}

export const LOOPBACK = '127.0.0.1';

const SETTINGS = [
  `--listen_addresses=${LOOPBACK}`,
  '--unix_socket_directories=',
  '--max_connections=200',
  '--log_checkpoints=off',
  // Only some builds can compile queries, and Muster's are too short to repay it.
  '--jit=off',
];

// Someone took the port first, an orphan is just starting, or the backends of a killed server have yet to notice.
const PASSING_TROUBLE = /could not bind|lock file "postmaster.pid"|shared memory block .* is still in use/;
const PATIENCE_MS = 120_000;
const POLL_MS = 15;

/**
 * Resolves to the port of a server that is ready. The caller holds the folder's lock. Processes that are using the
 * server know only its old port, so with `inUse` that port is waited for.
 */
export async function ensureServer(layout: Layout, { inUse }: { inUse: boolean }): Promise<number> {
  const deadline = performance.now() + PATIENCE_MS;
  const oldPort = await lastPort(layout.cluster);
  let trouble = 'It is still starting or stopping.';
  let hasExited: (() => boolean) | undefined;
  while (performance.now() < deadline) {
    const running = await runningPostmaster(layout.cluster);
    if (running?.ready) return running.port;
    if (hasExited?.()) {
      trouble = await readComplaint(layout.log);
      if (!PASSING_TROUBLE.test(trouble)) throw new Error(trouble);
      hasExited = undefined;
      await delay(250);
    } else if (!running && !hasExited) {
      const account = await chooseAccount(layout.cluster);
      const binaries = (await installedBinaries(account)) ?? (await packagedBinaries(account));
      await ensureCluster(layout, binaries, account);
      const port = inUse && oldPort ? oldPort : await freePort(oldPort ?? 0).catch(() => freePort(0));
      hasExited = await launch(layout, { binaries, account, port });
    }
    await delay(POLL_MS);
  }
  throw new Error(`It was not ready after ${PATIENCE_MS / 1000} s. ${trouble} See ${layout.log}.`);
}

/** The caller holds the folder's lock. */
export async function stopServer({ cluster, log }: Layout): Promise<void> {
  const running = await runningPostmaster(cluster);
  if (!running) return;
  try {
    // A "fast" shutdown: it ends the sessions that are left and writes a checkpoint.
    process.kill(running.pid, 'SIGINT');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
  const deadline = performance.now() + PATIENCE_MS;
  while (await isServing(running.pid, cluster)) {
    if (performance.now() > deadline)
      throw new Error(`Embedded Postgres (pid ${running.pid}) did not stop. See ${log}.`);
    await delay(POLL_MS);
  }
}

/** Resolves to a check of whether the new server has exited. */
async function launch(layout: Layout, { binaries, account, port }: Launch): Promise<() => boolean> {
  const { cluster } = layout;
  const last = await recordedPostmaster(cluster);
  // Postgres would take a zombie or a reused pid for a live server. Its check of shared memory still guards the data.
  if (last && !(await isServing(last.pid, cluster))) await rm(pidFile(cluster), { force: true });

  const args = ['-D', workingFolderPath(account, cluster), `--port=${port}`, await clusterMark(cluster), ...SETTINGS];
  await rename(layout.log, `${layout.log}.old`).catch(() => undefined);
  const log = await open(layout.log, 'a', 0o600);
  try {
    const child = spawn(join(binaries, 'postgres'), args, {
      ...spawnOptions(account, cluster),
      stdio: ['ignore', log.fd, log.fd],
    });
    await once(child, 'spawn');
    child.unref();
    return () => child.exitCode !== null || child.signalCode !== null;
  } finally {
    await log.close();
  }
}

async function freePort(wanted: number): Promise<number> {
  const probe = createServer((socket) => socket.destroy()).listen(wanted, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

async function readComplaint(log: string): Promise<string> {
  const lines = (await readFile(log, 'utf8')).trim().split('\n');
  return lines.slice(-8).join('\n') || 'The server exited without a word.';
}
