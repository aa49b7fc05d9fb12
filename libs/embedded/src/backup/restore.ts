import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import type pg from 'pg';
import { messageOf } from '#contract';
import { applyMigrations, isUnchanged, type Migration, readMigrations, withSession } from '#platform';
import { startEmbeddedPostgres } from '../postgres/embedded-postgres.js';
import { readArchive } from './archive.js';
import { listTables, type Manifest, quotedName, withColumns } from './contents.js';
import { copyIn } from './copy.js';
import { checkReplaceable, moveIn } from './data-folder.js';
import { writeSecrets } from './secret-files.js';

export interface RestoreOptions {
  replace: boolean;
  signal: AbortSignal;
  /** This version's migrations. Default: those in prisma/migrations. */
  migrations?: Migration[];
}

export interface Restored {
  manifest: Manifest;
  /** The folder that now holds what was replaced. */
  keptIn: string | null;
}

/** The new database is built and migrated aside, so the data folder's own is untouched until that has worked. */
export async function restore(path: string, dataDir: string, options: RestoreOptions): Promise<Restored> {
  const { replace, signal, migrations = await readMigrations() } = options;
  return readArchive(path, async (nextSection) => {
    const manifest = (await json(nextSection())) as Manifest;
    const ofItsTime = migrationsOf(manifest, migrations);
    await checkReplaceable(dataDir, replace);

    await mkdir(dataDir, { recursive: true });
    const draft = await mkdtemp(join(dataDir, 'restoring-'));
    try {
      const postgres = await startEmbeddedPostgres(draft);
      await withSession(postgres.url, async (client) => {
        await applyMigrations(client, ofItsTime);
        await loadRows(client, manifest, nextSection, signal);
        await applyMigrations(client, migrations);
        await client.query('ANALYZE');
      })
        .catch((error: unknown) => {
          throw new Error(`Nothing was restored, and the data folder is as it was. ${messageOf(error)}`);
        })
        .finally(() => postgres.stop());
      await writeSecrets(draft, manifest.secrets);
      signal.throwIfAborted();
      return { manifest, keptIn: await moveIn(draft, dataDir, replace) };
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
  });
}

function migrationsOf({ migrations: history, version }: Manifest, migrations: Migration[]): Migration[] {
  return history.map((recorded) => {
    const known = migrations.find(({ name }) => name === recorded.name);
    if (known && isUnchanged(known, recorded)) return known;
    throw new Error(
      `The backup needs migration ${recorded.name} as Muster ${version} had it, and this Muster ` +
        `${known ? 'has another of that name' : 'lacks it'}. Restore it with the Muster that made it, or a later one.`,
    );
  });
}

async function loadRows(
  client: pg.Client,
  { tables, sequences }: Manifest,
  nextSection: () => AsyncIterable<Buffer>,
  signal: AbortSignal,
): Promise<void> {
  await client.query('BEGIN');
  // Turns off foreign keys and triggers: the rows come in no order that suits them, and have passed them before.
  await client.query('SET LOCAL session_replication_role = replica');
  const made = (await listTables(client)).map(quotedName);
  // Rows that a migration inserts are in the backup too.
  if (made.length > 0) await client.query(`TRUNCATE ${made.join(', ')}`);
  for (const table of tables) {
    if (!made.includes(quotedName(table))) {
      throw new Error(`The backup holds the table ${quotedName(table)}, which none of its migrations makes.`);
    }
    await copyIn(client, `COPY ${withColumns(table)} FROM STDIN`, nextSection(), signal);
  }
  for (const sequence of sequences) await client.query('SELECT setval($1, $2)', [quotedName(sequence), sequence.value]);
  await client.query('COMMIT');
}
