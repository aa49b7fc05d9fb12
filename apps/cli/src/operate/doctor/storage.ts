import { withDatabase } from '#embedded';
import { type Environment, Settings, tryDatabase, tryPostgresQueue, tryRedis } from '#platform';
import { type Attempt, type Diagnosis, failure, note } from './diagnosis.js';

/** The database, and the queues if it holds them. */
export async function checkPostgres(env: Environment, attempt: Attempt): Promise<Diagnosis[]> {
  const settings = new Settings({ DATABASE_URL: env.DATABASE_URL, MUSTER_DATA_DIR: env.MUSTER_DATA_DIR });
  const setting = settings.databaseUrl ? 'DATABASE_URL' : 'MUSTER_DATA_DIR';
  const place = settings.databaseUrl ? 'at DATABASE_URL' : `embedded, in ${settings.dataDir}`;
  const holdsQueue = !env.REDIS_URL?.trim();
  const untried = holdsQueue ? [note('queue', 'It is kept in the database, so mend that first.')] : [];
  return withDatabase(settings, async (url) => {
    const database = await attempt('database', setting, async () => `${place}: ${await tryDatabase(url)}`);
    if (!holdsQueue) return [database];
    const queue = await attempt('queue', setting, () => tryPostgresQueue(url));
    const isSameFault = database.status === 'failed' && queue.message === database.message;
    return [database, ...(isSameFault ? untried : [queue])];
  }).catch((error: unknown) => [failure('database', error), ...untried]);
}

export async function checkRedis(env: Environment, attempt: Attempt): Promise<Diagnosis[]> {
  const { redisUrl } = new Settings({ REDIS_URL: env.REDIS_URL });
  return redisUrl ? [await attempt('queue', 'REDIS_URL', (signal) => tryRedis(redisUrl, signal))] : [];
}
