import { once } from 'node:events';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { hasRedis, startRedis } from '../../../test/support/redis.js';
import { JobQueue, MAX_UNSENT_JOBS } from './job-queue.js';

(hasRedis ? describe : describe.skip)('on Redis', () => {
  let redis, client, queue, jobs, sending;

  beforeAll(async () => {
    redis = await startRedis();
    client = new Redis(redis.url, { maxRetriesPerRequest: null, retryStrategy: () => 50 });
    client.on('error', () => undefined);
    queue = new Queue('steps', { connection: client });
    const addBulk = queue.addBulk.bind(queue);
    queue.addBulk = (batch) => (sending.push(addBulk(batch)), sending.at(-1));
    const log = { warn: () => undefined };
    jobs = new JobQueue(queue, queue, log as never, { redisUrl: redis.url } as never);
    await queue.waitUntilReady();
  });

  beforeEach(() => {
    sending = [];
    return queue.drain();
  });

  afterAll(async () => {
    await queue.close();
    client.disconnect();
    await redis.close();
  });

  test('a row whose id is an integer gets one job for each turn', async () => {
    for (const turn of [1, 1, 2]) {
      jobs.wake('steps', [{ id: '123', turn }]);
      await Promise.all(sending);
    }
    expect((await queue.getWaiting()).map(({ data }) => data)).toEqual([{ id: '123' }, { id: '123' }]);
  });

  test('a row whose id holds colons gets a job', async () => {
    const ids = ['run:1', 'https://acme.test:8443/a:b'];
    for (const id of ids) jobs.wake('steps', [{ id, turn: 0 }]);
    await Promise.all(sending);
    expect((await queue.getWaiting()).map(({ data }) => data.id).sort()).toEqual(ids.sort());
  });

  test('while it is down, only so many jobs are kept for it, each once', async () => {
    await Promise.all([redis.kill(), once(client, 'reconnecting').catch(() => undefined)]);
    const rows = (from) => Array.from({ length: 1_000 }, (_, index) => ({ id: String(from + index), turn: 0 }));
    for (let from = 0; from < 2 * MAX_UNSENT_JOBS; from += 500) jobs.wake('steps', rows(from));
    await redis.restart();
    expect((await Promise.all(sending)).flat()).toHaveLength(MAX_UNSENT_JOBS);
    expect(await queue.getWaitingCount()).toBe(MAX_UNSENT_JOBS);

    jobs.wake('steps', [{ id: 'later', turn: 0 }]);
    await Promise.all(sending);
    expect(await queue.getWaitingCount()).toBe(MAX_UNSENT_JOBS + 1);
  });
});
