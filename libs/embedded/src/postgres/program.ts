import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import type { Account } from './account.js';

// Postgres cuts paths at 1,024 bytes, its own file names included.
const LONGEST_PATH = 800;

export function spawnOptions(account: Account | undefined, cwd: string): SpawnOptions {
  return {
    ...account,
    cwd,
    // In its own process group, Postgres outlives a Ctrl-C for as long as the app takes to drain.
    detached: true,
    // The user's PG* and locale variables must not reach it, nor any API key.
    env: { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' },
  };
}

/**
 * How Postgres should spell the folder it was started in. A child enters its working folder before it gives up root,
 * and /proc/self/cwd then leads there without passing through parents that are closed to it.
 */
export function workingFolderPath(account: Account | undefined, cwd: string): string {
  const awkward = account !== undefined || Buffer.byteLength(cwd) > LONGEST_PATH || /[\r\n]/.test(cwd);
  return awkward && process.platform === 'linux' ? '/proc/self/cwd' : cwd;
}

/** initdb calls postgres through a shell, quoting naively, and both cut long paths short. */
export function initdbRunsFrom(folder: string): boolean {
  return !/["$`\\\n]/.test(folder) && Buffer.byteLength(folder) <= 600;
}

/** Resolves to the program's complaint, or to nothing if it succeeded. */
export async function attempt(
  program: string,
  args: string[],
  { stdin, ...options }: SpawnOptions & { stdin?: number },
): Promise<string | undefined> {
  try {
    const child = spawn(program, args, { ...options, stdio: [stdin ?? 'ignore', 'ignore', 'pipe'] });
    let stderr = '';
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (stderr += text));
    const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
    return code === 0 ? undefined : stderr.trim() || `${program} ended with ${String(signal ?? code)}`;
  } catch (error) {
    return (error as Error).message;
  }
}
