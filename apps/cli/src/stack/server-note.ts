import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

// `serve` leaves its address in the data folder, so that `find` reaches it on any port.

const FILE = 'server.json';

/** Returns a function that takes the note away again. */
export async function noteServer(dataDir: string, url: string): Promise<() => Promise<void>> {
  await mkdir(dataDir, { recursive: true });
  await writeFile(join(dataDir, FILE), JSON.stringify({ url, pid: process.pid }));
  return async () => {
    if ((await notedServer(dataDir)) === url) await rm(join(dataDir, FILE), { force: true });
  };
}

export async function notedServer(dataDir: string): Promise<string | null> {
  try {
    const { url, pid } = JSON.parse(await readFile(join(dataDir, FILE), 'utf8')) as { url: string; pid: number };
    // Throws if the server was killed, when its port may belong to another program.
    process.kill(pid, 0);
    return url;
  } catch {
    return null;
  }
}
