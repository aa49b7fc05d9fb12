import type pg from 'pg';
import { PRISMA_LOCK, readHistory, VERSION, withSession } from '#platform';
import { hasDatabase } from '../has-database.js';
import { startEmbeddedPostgres } from '../postgres/embedded-postgres.js';
import { writeArchive } from './archive.js';
import { listSequences, listTables, type Manifest, quotedName, withColumns } from './contents.js';
import { copyOut } from './copy.js';
import { readSecrets } from './secret-files.js';

/**
 * Writes the embedded database's rows, as they stood at one moment, and the generated secrets to one file. Rows rather
 * than the cluster's files, because those open only under the same major version of Postgres on the same platform.
 */
export async function backUp(dataDir: string, path: string, signal: AbortSignal): Promise<Manifest> {
  if (!(await hasDatabase(dataDir))) {
    throw new Error(`There is no database in ${dataDir}. Set MUSTER_DATA_DIR to the folder that Muster uses.`);
  }
  const postgres = await startEmbeddedPostgres(dataDir);
  try {
    return await withSession(postgres.url, async (client) => {
      const manifest: Manifest = {
        version: VERSION,
        madeAt: new Date().toISOString(),
        ...(await takeSnapshot(client)),
        secrets: await readSecrets(dataDir),
      };
      const rows = manifest.tables.map((table) => copyOut(client, `COPY ${withColumns(table)} TO STDOUT`));
      await writeArchive(path, [[Buffer.from(JSON.stringify(manifest))], ...rows], signal);
      return manifest;
    });
  } finally {
    await postgres.stop();
  }
}

async function takeSnapshot(client: pg.Client): Promise<Pick<Manifest, 'migrations' | 'tables' | 'sequences'>> {
  // A snapshot does not hide a migration. Its lock keeps one out until the tables' own locks can, which stop no writer.
  await client.query('SELECT pg_advisory_lock_shared($1)', [PRISMA_LOCK]);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const tables = await listTables(client);
  for (const table of tables) await client.query(`LOCK ${quotedName(table)} IN ACCESS SHARE MODE`);
  const migrations = (await readHistory(client)) ?? [];
  await client.query('SELECT pg_advisory_unlock_shared($1)', [PRISMA_LOCK]);
  return { migrations, tables, sequences: await listSequences(client) };
}
