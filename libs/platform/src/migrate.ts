import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { PACKAGE_ROOT } from './package-root.js';

export interface Migration {
  name: string;
  sql: string;
}

export interface RecordedMigration {
  name: string;
  checksum: string;
  finished: boolean;
}

// Prisma's own lock and table, so that `prisma migrate` and Muster wait for and agree with each other.
export const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `
  CREATE TABLE _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

/** Does the work of `prisma migrate deploy` without Prisma's schema engine, which is a separate download. */
export async function migrate(databaseUrl: string, folder?: string): Promise<void> {
  const migrations = await readMigrations(folder);
  await withSession(databaseUrl, (client) => applyMigrations(client, migrations));
}

export async function withSession<T>(databaseUrl: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(databaseUrl);
  try {
    return await work(client);
  } finally {
    // Ending the session also frees its locks and rolls back what failed.
    await client.end();
  }
}

export async function applyMigrations(client: pg.Client, migrations: Migration[]): Promise<void> {
  await requireUtf8(client);
  await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
  const history = (await readHistory(client)) ?? (await createHistory(client));
  for (const migration of pendingMigrations(history, migrations)) await apply(client, migration);
}

/** Throws if the history is not one that these migrations could have left. */
export function pendingMigrations(history: RecordedMigration[], migrations: Migration[]): Migration[] {
  for (const recorded of history) checkRecorded(recorded, migrations);
  return migrations.filter((migration) => !history.some(({ name }) => name === migration.name));
}

export async function readMigrations(folder = join(PACKAGE_ROOT, 'prisma', 'migrations')): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return Promise.all(
    names.sort().map(async (name) => ({ name, sql: await readFile(join(folder, name, 'migration.sql'), 'utf8') })),
  );
}

async function connect(databaseUrl: string): Promise<pg.Client> {
  const client = createClient(databaseUrl);
  // A lost connection also fails the query in flight, which is where it is reported.
  client.on('error', () => undefined);
  try {
    await client.connect();
    return client;
  } catch (error) {
    const place = `database "${client.database ?? ''}" at ${client.host}:${client.port}`;
    throw new Error(`Cannot connect to ${place}: ${reason(error)}. Check DATABASE_URL.`, { cause: error });
  }
}

function createClient(databaseUrl: string): pg.Client {
  try {
    if (/^postgres(ql)?:\/\//i.test(databaseUrl)) {
      return new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: 10_000 });
    }
  } catch (error) {
    // The URL parser's own error may carry the URL, password included.
    if ((error as NodeJS.ErrnoException).syscall) {
      throw new Error(`Cannot read a file that DATABASE_URL names: ${reason(error)}`, { cause: error });
    }
  }
  throw new Error(
    'DATABASE_URL must look like postgresql://user:password@host:5432/database, with special characters percent-encoded.',
  );
}

export async function requireUtf8(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
  const encoding = rows[0]?.server_encoding ?? 'unknown';
  if (encoding === 'UTF8') return;
  throw new Error(
    `The database's encoding is ${encoding}, but Muster needs UTF8. Point DATABASE_URL at one made with ` +
      `CREATE DATABASE muster TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C.UTF-8'.`,
  );
}

async function createHistory(client: pg.Client): Promise<RecordedMigration[]> {
  await client.query(CREATE_HISTORY).catch((error: unknown) => {
    throw new Error(`Cannot create tables: ${reason(error)}. Check the user in DATABASE_URL.`, { cause: error });
  });
  return [];
}

/** Null in a database that has never been migrated. */
export async function readHistory(client: pg.Client): Promise<RecordedMigration[] | null> {
  // CREATE TABLE IF NOT EXISTS would demand the right to create tables even when there is nothing to do.
  const table = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  if (table.rowCount === 0) return null;
  const { rows } = await client.query<RecordedMigration>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY migration_name`,
  );
  return rows;
}

function checkRecorded(recorded: RecordedMigration, migrations: Migration[]): void {
  const { name, finished } = recorded;
  const known = migrations.find((migration) => migration.name === name);
  if (!known) {
    throw new Error(
      `The database holds migration ${name}, which this version of Muster does not know. ` +
        'Upgrade Muster, or choose another DATABASE_URL or MUSTER_DATA_DIR.',
    );
  }
  if (!finished) {
    throw new Error(`Migration ${name} was left unfinished. Repair the database, then run "prisma migrate resolve".`);
  }
  if (!isUnchanged(known, recorded)) {
    throw new Error(
      `Migration ${name} has changed since it was applied to this database. ` +
        'Restore its migration.sql, or choose another DATABASE_URL or MUSTER_DATA_DIR.',
    );
  }
}

export function isUnchanged({ sql }: Migration, { checksum }: RecordedMigration): boolean {
  // Git may have changed the line endings since, in either direction.
  return [sql, sql.replace(/\r\n/g, '\n'), sql.replace(/\r?\n/g, '\r\n')].map(sha256).includes(checksum);
}

async function apply(client: pg.Client, { name, sql }: Migration): Promise<void> {
  try {
    await client.query('BEGIN');
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), sha256(sql), name],
    );
    await client.query('COMMIT');
  } catch (error) {
    throw new Error(`Migration ${name} failed and was rolled back: ${reason(error)}`, { cause: error });
  }
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function reason(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  // When every address of a host refuses, Node's error has a code but no message.
  return message || (code ?? 'unknown error');
}
