import { DEFAULT_SCHEMA as QUEUE_SCHEMA } from 'bullmq';
import pg from 'pg';
import type { RecordedMigration } from '#platform';

export interface Table {
  schema: string;
  name: string;
  columns: string[];
}

export interface Sequence {
  schema: string;
  name: string;
  value: string;
}

/** A backup's first section. The rows of each of its tables follow, in this order. */
export interface Manifest {
  version: string;
  madeAt: string;
  /** The data folder's generated secrets, by file name. */
  secrets: Record<string, string>;
  migrations: RecordedMigration[];
  tables: Table[];
  sequences: Sequence[];
}

/** The queues are left out: they only wake workers, and the sweeper fills them again from the rows. */
const IS_OURS = `nspname !~ '^pg_' AND nspname NOT IN ('information_schema', '${QUEUE_SCHEMA}')`;

/** Read from the catalogue, so that a table which a later migration adds needs no mention here. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT nspname AS schema, relname AS name, array_agg(attname::text ORDER BY attnum) AS columns
     FROM pg_class c
     JOIN pg_namespace n ON n.oid = relnamespace
     JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
     WHERE relkind = 'r' AND relname <> '_prisma_migrations' AND ${IS_OURS}
     GROUP BY 1, 2 ORDER BY 1, 2`,
  );
  return rows;
}

/** Sequences stand outside any snapshot. Read after it was taken, each is at or beyond every value in it. */
export async function listSequences(client: pg.Client): Promise<Sequence[]> {
  const { rows } = await client.query<Sequence>(
    `SELECT nspname AS schema, sequencename AS name, last_value::text AS value
     FROM pg_sequences JOIN pg_namespace ON nspname = schemaname
     WHERE last_value IS NOT NULL AND ${IS_OURS}`,
  );
  return rows;
}

export function quotedName({ schema, name }: Table | Sequence): string {
  return `${pg.escapeIdentifier(schema)}.${pg.escapeIdentifier(name)}`;
}

export function withColumns(table: Table): string {
  return `${quotedName(table)} (${table.columns.map(pg.escapeIdentifier).join(', ')})`;
}
