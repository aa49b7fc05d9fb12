import pg from 'pg';
import { startEmbeddedPostgres } from '#platform';
import type { World } from './world.js';

export async function query(url: string, sql: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql, values).finally(() => client.end())).rows;
}

/** Reaches a world's own database, which is shared with whoever has the same data folder. */
export async function queryWorld({ env }: World, sql: string, values?: unknown[]) {
  const postgres = await startEmbeddedPostgres(env.MUSTER_DATA_DIR!);
  return query(postgres.url, sql, values).finally(() => postgres.stop());
}
