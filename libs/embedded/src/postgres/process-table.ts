import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';

export interface LiveProcess {
  /** Tells this process from an earlier or later one with the same pid. */
  birth: string;
  command: string;
}

/** A zombie counts as gone: in a container with no init process, nothing ever collects it. */
export async function findProcess(pid: number): Promise<LiveProcess | undefined> {
  if (!Number.isInteger(pid) || pid <= 0) return undefined;
  // Slim Linux images have no ps, and other systems have no /proc.
  return process.platform === 'linux' ? findInProc(pid) : findWithPs(pid);
}

async function findInProc(pid: number): Promise<LiveProcess | undefined> {
  try {
    const stat = await readFile(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const [state, startTicks] = [fields[0], fields[19]];
    if (state === 'Z' || state === 'X' || !startTicks) return undefined;
    const command = await readFile(`/proc/${pid}/cmdline`, 'utf8');
    const boot = await readFile('/proc/sys/kernel/random/boot_id', 'utf8').catch(() => '');
    return { birth: boot.slice(0, 8) + startTicks, command: command.replaceAll('\0', ' ') };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ESRCH') return undefined;
    throw error;
  }
}

export async function findWithPs(pid: number): Promise<LiveProcess | undefined> {
  const columns = ['-o', 'state=', '-o', 'lstart=', '-o', 'command='];
  try {
    const { stdout } = await promisify(execFile)('/bin/ps', ['-ww', '-p', String(pid), ...columns], {
      env: { LC_ALL: 'C', TZ: 'UTC' },
    });
    const [state = 'Z', ...words] = stdout.trim().split(/\s+/);
    if (state.startsWith('Z')) return undefined;
    return { birth: words.slice(0, 5).join('').replaceAll(':', ''), command: words.slice(5).join(' ') };
  } catch (error) {
    if ((error as { code?: unknown }).code === 1) return undefined;
    throw error;
  }
}
