import pg from 'pg';
import { startEmbeddedPostgres } from '#platform';
import type { World } from './world.js';

async function withClient<T>(url: string, use: (client: pg.Client) => Promise<T>) {
  const client = new pg.Client(url);
  await client.connect();
  return use(client).finally(() => client.end());
}

/** Reaches a world's own database, which is shared with whoever has the same data folder. */
export async function withWorldClient<T>({ env }: World, use: (client: pg.Client) => Promise<T>) {
  const postgres = await startEmbeddedPostgres(env.MUSTER_DATA_DIR!);
  return withClient(postgres.url, use).finally(() => postgres.stop());
}

export async function query(url: string, sql: string, values?: unknown[]) {
  return (await withClient(url, (client) => client.query(sql, values))).rows;
}

export async function queryWorld(world: World, sql: string, values?: unknown[]) {
  return (await withWorldClient(world, (client) => client.query(sql, values))).rows;
}
