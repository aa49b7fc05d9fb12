import { DEFAULT_SCHEMA, MINIMUM_POSTGRES_VERSION, RedisConnection } from 'bullmq';
import { messageOf } from '#contract';
import { hide, untilAborted } from '#web';
import { withSession } from '../migrate.js';

// Each says how its back end stands, or throws what would stop Muster. Neither writes.

export function tryPostgresQueue(url: string): Promise<string> {
  return withSession(url, async (client) => {
    // BullMQ runs CREATE SCHEMA IF NOT EXISTS at every start, which needs the right even when the schema is there.
    const { rows } = await client.query<{ major: number; mayCreate: boolean; mayUse: boolean }>(
      `SELECT current_setting('server_version_num')::int / 10000 AS major,
         has_database_privilege(current_database(), 'CREATE') AS "mayCreate",
         coalesce(pg_has_role((SELECT nspowner FROM pg_namespace WHERE nspname = $1), 'USAGE'), true) AS "mayUse"`,
      [DEFAULT_SCHEMA],
    );
    const { major = 0, mayCreate, mayUse } = rows[0] ?? {};
    const fault = (cause: string) => new Error(`${cause}, or set REDIS_URL.`);
    if (major < MINIMUM_POSTGRES_VERSION) {
      throw fault(`The queues need Postgres ${MINIMUM_POSTGRES_VERSION} or later. Upgrade the server at DATABASE_URL`);
    }
    if (!mayCreate) throw fault("The queues need a schema. Grant DATABASE_URL's user CREATE on the database");
    if (!mayUse) throw fault(`The schema "${DEFAULT_SCHEMA}" is another user's. Make DATABASE_URL's user its owner`);
    return 'in Postgres';
  });
}

export async function tryRedis(url: string, signal: AbortSignal): Promise<string> {
  const info = await askRedis(url, signal);
  const field = (name: string) => new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1];
  const [version, policy] = [field('redis_version'), field('maxmemory_policy')];
  const { minimumVersion } = RedisConnection;
  if (version && version.localeCompare(minimumVersion, 'en', { numeric: true }) < 0) {
    throw new Error(`Redis at REDIS_URL is version ${version}. Upgrade it to ${minimumVersion} or later.`);
  }
  if (field('role') === 'slave') throw new Error('Redis at REDIS_URL is a replica. Point REDIS_URL at its primary.');
  if (policy && policy !== 'noeviction') {
    throw new Error(
      `Redis at REDIS_URL may drop parts of a queue: its maxmemory-policy is ${policy}. Set that to noeviction.`,
    );
  }
  return `Redis ${version ?? 'of an unknown version'}, maxmemory-policy ${policy ?? 'not disclosed'}`;
}

async function askRedis(url: string, signal: AbortSignal): Promise<string> {
  // Slow to load, and of no use to a server whose queues are in Postgres.
  const { Redis } = await import('ioredis');
  const redis = new Redis(url, { lazyConnect: true, retryStrategy: null, enableReadyCheck: false });
  // The cause comes as an event. The command itself hears only that the connection closed.
  const trouble = new Promise<never>((_resolve, reject) => redis.on('error', reject));
  // BullMQ does all its work in scripts, which an access list may forbid.
  const asking = redis.eval('return 1', 0).then(() => redis.info());
  try {
    return await untilAborted(Promise.race([trouble, asking]), signal);
  } catch (error) {
    signal.throwIfAborted();
    // A server that does not know a command repeats its arguments.
    const secrets = redis.options.password ? [redis.options.password] : [];
    const cause = hide(messageOf(error) || String((error as NodeJS.ErrnoException).code), secrets);
    // eslint-disable-next-line preserve-caught-error -- The error carries the command that failed, password included.
    throw new Error(`Cannot use Redis: ${cause.replace(/\.$/, '')}. Check that it is up, and REDIS_URL.`);
  } finally {
    redis.disconnect();
  }
}
