import { startEmbeddedPostgres } from '#embedded';
import { KEY, scratchFolder, WEBHOOK_SECRET } from '../../test/support/muster.js';
import { startRedis } from '../../test/support/redis.js';
import type { Closing } from '../closing.js';
import { keyOf, startModel } from './model.js';
import type { Options } from './options.js';
import { startMoodyReceiver } from './receiver.js';
import { type Arrival, DEAD_RECEIVER, STEADY_RECEIVER } from './record.js';
import { APIS, FLAKY_RECEIVERS, WORKERS } from './schedule.js';
import { Service } from './service.js';
import { PRICES } from './shapes.js';
import { startWeb } from './web.js';

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

/** Everything that a trial runs against, all on loopback. */
export async function startCluster({ seed, queue }: Options, closing: Closing) {
  // Each stop is noted before its start is waited for, so that Ctrl-C in between leaves nothing behind.
  function own<T>(starting: Promise<T>, stop: (started: T) => unknown): Promise<T> {
    closing.add(() => starting.then(stop, () => undefined));
    return starting;
  }
  const close = (server: { close(): unknown }) => server.close();

  const folder = scratchFolder();
  closing.add(folder.remove);
  // A killed Postgres leaves its shared memory behind until it is started again.
  const postgres = await own(startEmbeddedPostgres(folder.path), (it) => it.revive().finally(it.stop));
  const redis = queue === 'redis' ? await own(startRedis(), close) : null;
  const model = await own(startModel(seed), close);
  const web = await own(startWeb(seed), close);

  const arrivals: Arrival[] = [];
  const receivers: Record<string, Awaited<ReturnType<typeof startMoodyReceiver>>> = {};
  for (const name of [STEADY_RECEIVER, DEAD_RECEIVER, ...FLAKY_RECEIVERS])
    receivers[name] = await own(startMoodyReceiver(name, arrivals), close);

  const mishaps: string[] = [];
  const services: Record<string, Service> = {};
  for (const name of [...APIS, ...WORKERS]) {
    const env = {
      MUSTER_DATA_DIR: folder.path,
      DATABASE_URL: postgres.url,
      REDIS_URL: redis?.url ?? '',
      MUSTER_API_KEY: KEY,
      MUSTER_WEBHOOK_SECRET: WEBHOOK_SECRET,
      MUSTER_ENCRYPTION_KEY: 'a-key-that-seals-nothing-of-any-value',
      MUSTER_ALLOW_HOSTS: '127.0.0.1',
      OPENAI_BASE_URL: model.url,
      OPENAI_API_KEY: keyOf(name),
      MUSTER_MODEL: 'stand-in',
      ...web.env,
      MUSTER_PRICES: JSON.stringify(PRICES),
      MUSTER_MODEL_TIMEOUT_SECONDS: '10',
      MUSTER_WORKER_CONCURRENCY: '12',
      MUSTER_HEARTBEAT_SECONDS: '2',
      MUSTER_LOG_LEVEL: 'warn',
    };
    services[name] = new Service(name, APIS.includes(name) ? 'api' : 'worker', env, mishaps);
  }
  const stopServices = () => Promise.all(Object.values(services).map(close));
  closing.add(stopServices);
  await Promise.all(Object.values(services).map((service) => service.start(1)));

  return { dataDir: folder.path, postgres, redis, model, web, receivers, arrivals, services, stopServices, mishaps };
}
