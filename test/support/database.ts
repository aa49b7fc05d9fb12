import pg from 'pg';
import { startEmbeddedPostgres } from '#embedded';
import { Database, migrate } from '#platform';
import { scratchFolder } from './muster.js';
import type { World } from './world.js';

async function withClient<T>(url: string, use: (client: pg.Client) => Promise<T>) {
  const client = new pg.Client(url);
  await client.connect();
  return use(client).finally(() => client.end());
}

/** Reaches a world's own database, which is shared with whoever has the same data folder. */
export async function withWorldUrl<T>({ env }: World, use: (url: string) => Promise<T>) {
  const postgres = await startEmbeddedPostgres(env.MUSTER_DATA_DIR!);
  return use(postgres.url).finally(() => postgres.stop());
}

export function withWorldClient<T>(world: World, use: (client: pg.Client) => Promise<T>) {
  return withWorldUrl(world, (url) => withClient(url, use));
}

export async function query(url: string, sql: string, values?: unknown[]) {
  return (await withClient(url, (client) => client.query(sql, values))).rows;
}

export async function queryWorld(world: World, sql: string, values?: unknown[]) {
  return (await withWorldClient(world, (client) => client.query(sql, values))).rows;
}

/** A migrated database for the tests of one file, with no Muster process on it. */
export function useDatabase() {
  const folder = scratchFolder();
  const own = { dataDir: folder.path, postgres: undefined, db: undefined as Database };
  beforeAll(async () => {
    own.postgres = await startEmbeddedPostgres(folder.path);
    await migrate(own.postgres.url);
    own.db = new Database(own.postgres.url);
  });
  afterAll(async () => {
    await own.db.$disconnect();
    await own.postgres.stop();
    folder.remove();
  });
  return own;
}
