import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { findProcess } from './process-table.js';

export interface Postmaster {
  pid: number;
  port: number;
  ready: boolean;
}

export function pidFile(cluster: string): string {
  return join(cluster, 'postmaster.pid');
}

/** An argument that marks a server as this folder's. It stays the same if the folder moves, and differs in a copy. */
export async function clusterMark(cluster: string): Promise<string> {
  const { dev, ino } = await stat(cluster, { bigint: true });
  return `--cluster_name=muster-${dev}-${ino}`;
}

/** What the last server wrote about itself. It may be long dead, and its pid someone else's. */
export async function recordedPostmaster(cluster: string): Promise<Postmaster | undefined> {
  try {
    const [pid, , , port, , , , status] = (await readFile(pidFile(cluster), 'utf8')).split('\n');
    return { pid: Number(pid), port: Number(port), ready: status?.trim() === 'ready' };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** The port of the last server, however it ended. Postgres removes its pid file, but leaves its arguments. */
export async function lastPort(cluster: string): Promise<number | undefined> {
  const args = await readFile(join(cluster, 'postmaster.opts'), 'utf8').catch(() => '');
  return Number(/"--port=(\d+)"/.exec(args)?.[1]) || undefined;
}

export async function isServing(pid: number, cluster: string): Promise<boolean> {
  const found = await findProcess(pid);
  return found?.command.split(' ').includes(await clusterMark(cluster)) ?? false;
}

export async function runningPostmaster(cluster: string): Promise<Postmaster | undefined> {
  const recorded = await recordedPostmaster(cluster);
  return recorded && (await isServing(recorded.pid, cluster)) ? recorded : undefined;
}
