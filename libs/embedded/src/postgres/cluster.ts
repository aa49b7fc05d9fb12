import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Account, handOver } from './account.js';
import type { Layout } from './layout.js';
import { attempt, spawnOptions, workingFolderPath } from './program.js';

export const SUPERUSER = 'muster';

// Under a plain C character type, full-text search does not lower-case accented letters. Older macOS lacks the first.
const UTF8_LOCALES = ['C.UTF-8', 'en_US.UTF-8'];
const DRAFT_PREFIX = 'draft-';

/** The cluster is built aside and renamed into place, so one that exists is whole. */
export async function ensureCluster(layout: Layout, binaries: string, account: Account | undefined): Promise<void> {
  await removeDrafts(layout);
  if (!existsSync(layout.cluster)) await createCluster(layout, binaries, account);
  // A folder restored from a backup may have lost the owner and mode that Postgres insists on.
  await handOver(layout.cluster, account);
  await chmod(layout.cluster, 0o700);
}

async function createCluster(layout: Layout, binaries: string, account: Account | undefined): Promise<void> {
  const password = randomBytes(24).toString('hex');
  await writeFile(layout.password, password, { mode: 0o600, flush: true });
  const draft = await mkdtemp(join(layout.home, DRAFT_PREFIX));
  try {
    await mkdir(join(draft, 'cluster'));
    await writeFile(join(draft, 'password'), password, { mode: 0o600 });
    await handOver(draft, account);
    await initdb(draft, binaries, account);
    await rename(join(draft, 'cluster'), layout.cluster);
    const home = await open(layout.home);
    // Some file systems cannot sync a folder, which Postgres forgives too.
    await home.sync().catch(() => undefined);
    await home.close();
  } finally {
    await removeDrafts(layout);
  }
}

async function initdb(draft: string, binaries: string, account: Account | undefined): Promise<void> {
  const cluster = join(draft, 'cluster');
  const args = [
    `--pgdata=${workingFolderPath(account, cluster)}`,
    `--username=${SUPERUSER}`,
    // The account may have no path to the file.
    '--pwfile=/dev/stdin',
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // Byte order for sorting, since an upgrade of the system's collations would corrupt indexes.
    '--locale=C',
    '--text-search-config=english',
    '--no-instructions',
  ];
  let complaint: string | undefined;
  for (const locale of UTF8_LOCALES) {
    const password = await open(join(draft, 'password'));
    const options = { ...spawnOptions(account, cluster), stdin: password.fd };
    complaint = await attempt(join(binaries, 'initdb'), [...args, `--lc-ctype=${locale}`], options);
    await password.close();
    if (!complaint?.includes('invalid locale')) break;
  }
  if (complaint) throw new Error(complaint);
}

async function removeDrafts({ home }: Layout): Promise<void> {
  for (const name of await readdir(home)) {
    if (!name.startsWith(DRAFT_PREFIX)) continue;
    // The initdb of a killed process may still be writing there. A later start will get it.
    await rm(join(home, name), { recursive: true, force: true }).catch(() => undefined);
  }
}
