import { exclusively } from '../../libs/embedded/src/postgres/claims.js';
import { layoutOf } from '../../libs/embedded/src/postgres/layout.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { Api, matchesOf, namesOf, RUNS, statusesOf } from '../support/api.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { endPostgres } from '../support/postgres.js';
import { hasRedis, startRedis } from '../support/redis.js';
import { staffTask, TASKS } from '../support/tasks.js';
import { until } from '../support/until.js';
import { deferred, holdAfter, useWorld } from '../support/world.js';

const world = useWorld('postgres');

// A judgement has only to be stored, but a plan is followed by a search of the database.
test.each([
  ['SIGKILL', 'answer'],
  ['SIGINT', 'plan'],
] as const)(
  'after a %s of the embedded Postgres during the %s call, requests get 503, Muster starts it again, and nothing is paid for twice',
  async (signal, name) => {
    const [held, gate] = [deferred(), deferred()];
    world.answer = async (call) => {
      if (call.name === name) await (held.resolve(), gate.promise);
      return readingModel(call);
    };
    const id = await world.api.create(anvilRun({ match_limit: 20 }));
    await held.promise;
    const dataDir = world.env.MUSTER_DATA_DIR;
    // Muster needs this lock to start Postgres, so the outage lasts as long as the test wants.
    await exclusively(layoutOf(dataDir).lock, async () => {
      await endPostgres(dataDir, signal);
      await until(async () => (await world.api.send('GET', '/ready')).status === 503);
      gate.resolve();
      const statuses = new Set();
      await until(async () => {
        const replies = [world.api.send('GET', `${RUNS}/${id}/result`), world.api.send('POST', RUNS, {})];
        const round = (await Promise.all(replies)).map(({ status }) => status);
        round.forEach((status) => statuses.add(status));
        return round.every((status) => status >= 500);
      });
      expect([...statuses].filter((status) => status >= 500)).toEqual([503]);
    });

    await until(async () => (await world.api.send('GET', '/ready')).ok);
    const { run, candidates } = await world.api.finish(id);
    expect(namesOf(matchesOf({ candidates }))).toEqual(namesOf(ANVIL_MAKERS));
    // One plan, and one judgement for each.
    expect([world.model.requests.length, run.usage.model_calls]).toEqual([21, 21]);
  },
);

test('a run of 1,000 matches does not starve a small one', async () => {
  const letters = (number: number) => [...String(number).padStart(3, '0')].map((digit) => 'bdfgkmprtz'[digit] + 'a');
  const documents = Array.from({ length: 1_000 }, (_, number) => {
    const name = `Q${letters(number).join('')}`;
    return { name, url: `https://${name.toLowerCase()}.test/`, text: `${name} manufactures anvils.` };
  });
  await world.api.post('/v1beta/collections/many/documents', { documents });
  const { held, release } = holdAfter(world, 0);
  const large = await world.api.create(anvilRun({ match_limit: 1_000, sources: ['many'] }));
  await held;
  const small = await world.api.create(anvilRun());
  release();

  const end = (await world.api.events(small)).at(-1);
  await world.api.post(`${RUNS}/${large}/cancel`);
  const before = (await world.api.events(large)).filter(
    ({ type, timestamp }) => type === 'findall.candidate.matched' && timestamp <= end.timestamp,
  );
  expect(end.data.status).toMatchObject({ status: 'completed', metrics: { matched_candidates_count: 5 } });
  // The small run passes through the queue a few times, each behind at most 64 steps of the large one.
  expect(before.length).toBeGreaterThan(0);
  expect(before.length).toBeLessThan(500);
});

test('on SIGTERM an API answers the requests in flight, and its streams resume on another', async () => {
  const leaving = await world.serve({}, '--role', 'api');
  const api = new Api(leaving.url, KEY);
  const [drafting, gate] = [deferred(), deferred()];
  world.answer = async (call) => {
    if (call.name === 'draft') drafting.resolve();
    if (call.name === 'draft' || call.name === 'answer') await gate.promise;
    return readingModel(call);
  };
  const id = await api.create(anvilRun());
  const task = await api.post(TASKS, staffTask());
  const waiting = api.get(`${TASKS}/${task.run_id}/result`).catch(() => 'cut off');
  const ingesting = api.post('/v1beta/findall/ingest', { objective: 'Find companies that manufacture anvils' });
  const stream = api.stream(id);
  const seen = [(await stream.next()).value];
  await drafting.promise;

  const stopping = leaving.stop();
  await expect(async () => {
    for await (const event of stream) if (event.event_id !== seen.at(-1).event_id) seen.push(event);
  }).rejects.toThrow('terminated');
  expect(await waiting).toBe('cut off');
  expect((await api.send('GET', '/ready')).status).toBe(503);
  gate.resolve();

  expect((await ingesting).match_conditions).not.toEqual([]);
  expect((await stopping).code).toBe(0);
  expect([...seen, ...(await world.api.events(id, seen.at(-1).event_id))]).toEqual(await world.api.events(id));
});

(hasRedis ? test : test.skip)('runs are accepted while Redis is down, and start when it is back', async () => {
  const redis = await startRedis();
  try {
    // It would do the work from its own queue, in Postgres.
    const [early] = await Promise.all([world.serve({ REDIS_URL: redis.url }), world.server.stop()]);
    await redis.kill();
    const late = await world.serve({ REDIS_URL: redis.url }, '--role', 'api');
    const apis = [early, late].map(({ url }) => new Api(url, KEY));
    const ids = await Promise.all(apis.map((api) => api.create(anvilRun())));
    const { error } = await (await apis[1].send('GET', '/ready')).json();
    expect(error.message).toContain('REDIS_URL');
    for (const id of ids) expect((await apis[1].result(id)).run.status.status).toBe('queued');

    await redis.restart();
    for (const id of ids) expect(statusesOf(await apis[1].events(id))).toEqual(['queued', 'running', 'completed']);
    await until(async () => (await apis[1].send('GET', '/ready')).ok);
    await Promise.all([early.stop(), late.stop()]);
  } finally {
    await redis.close();
  }
});
