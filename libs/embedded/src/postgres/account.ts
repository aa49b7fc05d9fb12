import { lchown, readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** Whom Postgres runs as. It refuses root, so root borrows an account that exists; everyone else needs none. */
export interface Account {
  uid: number;
  gid: number;
}

export async function chooseAccount(cluster: string): Promise<Account | undefined> {
  if (process.geteuid?.() !== 0) return undefined;
  if (process.platform !== 'linux') throw new Error('It runs as root only on Linux. Start Muster as an ordinary user.');
  const owner = await stat(cluster).catch(() => undefined);
  return owner && owner.uid !== 0 ? { uid: owner.uid, gid: owner.gid } : findNobody();
}

async function findNobody(): Promise<Account> {
  const [, uid, gid] = /^nobody:[^:]*:(\d+):(\d+):/m.exec(await readFile('/etc/passwd', 'utf8')) ?? [];
  return { uid: Number(uid ?? 65534), gid: Number(gid ?? 65534) };
}

export async function handOver(folder: string, account: Account | undefined): Promise<void> {
  if (!account || (await stat(folder)).uid === account.uid) return;
  const inside = (await readdir(folder, { recursive: true })).map((name) => join(folder, name));
  try {
    // The folder itself goes last, so that an interrupted handover is repeated.
    for (const path of [...inside, folder]) await lchown(path, account.uid, account.gid);
  } catch (error) {
    const { message } = error as Error;
    throw new Error(`Postgres refuses to run as root, and user ${account.uid} cannot be given its files: ${message}`, {
      cause: error,
    });
  }
}
