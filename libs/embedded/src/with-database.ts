import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '#contract';
import type { Settings } from '#platform';
import { hasDatabase } from './has-database.js';
import { startEmbeddedPostgres } from './postgres/embedded-postgres.js';

/** Lends the database's URL. Where there is no embedded one yet, a trial one is made beside its place and removed. */
export async function withDatabase<T>(
  { databaseUrl, dataDir }: Pick<Settings, 'databaseUrl' | 'dataDir'>,
  work: (url: string) => Promise<T>,
): Promise<T> {
  if (databaseUrl) return work(databaseUrl);
  const trial = (await hasDatabase(dataDir)) ? null : await trialFolder(dataDir);
  try {
    const postgres = await startEmbeddedPostgres(trial ?? dataDir);
    return await work(postgres.url).finally(() => postgres.stop());
  } finally {
    if (trial) await rm(trial, { recursive: true, force: true });
  }
}

function trialFolder(dataDir: string): Promise<string> {
  let nearest = dataDir;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  return mkdtemp(join(nearest, '.muster-trial-')).catch((error: unknown) => {
    throw new Error(`Cannot write in ${nearest}: ${messageOf(error)}. Choose another MUSTER_DATA_DIR.`);
  });
}
