import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

// Each `serve` leaves its address in the data folder, under its process id, so that `find` reaches it on any port.

const FOLDER = 'servers';

/** Returns a function that takes the note away again. */
export async function noteServer(dataDir: string, url: string): Promise<() => Promise<void>> {
  const path = join(dataDir, FOLDER, String(process.pid));
  await mkdir(join(dataDir, FOLDER), { recursive: true });
  await writeFile(path, url);
  return () => rm(path, { force: true });
}

export async function notedServer(dataDir: string): Promise<string | null> {
  for (const pid of await readdir(join(dataDir, FOLDER)).catch(() => [])) {
    try {
      // Throws if the server was killed, when its port may belong to another program.
      process.kill(Number(pid), 0);
      return await readFile(join(dataDir, FOLDER, pid), 'utf8');
    } catch {
      continue;
    }
  }
  return null;
}
