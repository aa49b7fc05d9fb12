import { Redis } from 'ioredis';
import { startEmbeddedPostgres } from '#embedded';
import { query } from '../../../../test/support/database.js';
import { scratchFolder } from '../../../../test/support/muster.js';
import { hasRedis, startRedis } from '../../../../test/support/redis.js';
import { migrate } from '../migrate.js';
import { tryDatabase } from './database.js';
import { tryPostgresQueue, tryRedis } from './queue.js';

describe('Postgres', () => {
  const folder = scratchFolder();
  let postgres;
  const urlOf = (name) => new URL(name, postgres.url).href;
  const asGuest = (url) => Object.assign(new URL(url), { username: 'guest', password: 'guest' }).href;

  beforeAll(async () => {
    postgres = await startEmbeddedPostgres(folder.path);
    await query(postgres.url, "CREATE USER guest PASSWORD 'guest'");
  });
  afterAll(() => postgres.stop().finally(folder.remove));

  test('another encoding is refused', async () => {
    await query(postgres.url, "CREATE DATABASE ascii TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE 'C'");
    await expect(tryDatabase(urlOf('ascii'))).rejects.toThrow(/SQL_ASCII.*DATABASE_URL/);
  });

  test('each missing right is named, until the user has those that Muster needs', async () => {
    const [url, guest] = [postgres.url, asGuest(postgres.url)];
    await expect(tryDatabase(guest)).rejects.toThrow(/"guest" cannot create the tables.*DATABASE_URL/);
    await migrate(url);
    await query(url, 'GRANT ALL ON ALL TABLES IN SCHEMA public TO guest; REVOKE DELETE ON steps FROM guest');
    await expect(tryDatabase(guest)).rejects.toThrow(/cannot read and write steps\. /);
    await query(url, 'GRANT DELETE ON steps TO guest; CREATE TABLE of_another_program ()');
    await expect(tryDatabase(guest)).resolves.toMatch(/fully migrated/);

    await expect(tryPostgresQueue(guest)).rejects.toThrow(/CREATE on the database, or set REDIS_URL/);
    await query(url, 'GRANT CREATE ON DATABASE postgres TO guest');
    await expect(tryPostgresQueue(guest)).resolves.toBe('in Postgres');
    await query(url, 'CREATE SCHEMA bullmq');
    await expect(tryPostgresQueue(guest)).rejects.toThrow(/"bullmq" is another user's/);

    await query(url, 'GRANT CREATE ON SCHEMA public TO guest; DELETE FROM _prisma_migrations');
    await expect(tryDatabase(guest)).rejects.toThrow(/cannot migrate .*runs.*owner/);
    await query(url, 'ALTER USER guest SET default_transaction_read_only = on');
    await expect(tryDatabase(guest)).rejects.toThrow(/read-only/);
  });

  test("a newer Muster's database is refused", async () => {
    await query(postgres.url, 'CREATE DATABASE newer');
    await migrate(urlOf('newer'));
    await query(urlOf('newer'), "UPDATE _prisma_migrations SET migration_name = 'later_' || migration_name");
    await expect(tryDatabase(urlOf('newer'))).rejects.toThrow(/does not know. Upgrade Muster/);
  });
});

(hasRedis ? test : test.skip)('a Redis that evicts, forbids scripts, wants a password or is down fails', async () => {
  const redis = await startRedis();
  const admin = new Redis(redis.url);
  const attempt = () => tryRedis(redis.url, new AbortController().signal);
  try {
    await admin.config('SET', 'maxmemory-policy', 'allkeys-lru');
    await expect(attempt()).rejects.toThrow(/REDIS_URL.*allkeys-lru.*noeviction/);
    await admin.acl('SETUSER', 'default', '-eval');
    await expect(attempt()).rejects.toThrow(/NOPERM.*REDIS_URL/);
    await admin.config('SET', 'requirepass', 'a-password');
    await expect(attempt()).rejects.toThrow(/NOAUTH.*REDIS_URL/);
  } finally {
    admin.disconnect();
    await redis.close();
  }
  await expect(attempt()).rejects.toThrow(/ECONNREFUSED.*REDIS_URL/);
});
