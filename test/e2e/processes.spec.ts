import { Redis } from 'ioredis';
import { lineOf } from '../stand-ins/reading-model.js';
import { Api, matchesOf, namesOf, statusesOf } from '../support/api.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { endPostgres } from '../support/postgres.js';
import { staffTask, TASKS } from '../support/tasks.js';
import { holdAfter, onBothQueues, useWorld } from '../support/world.js';

onBothQueues('Several processes', (queue) => {
  const world = useWorld(queue, () => ({ MUSTER_WORKER_CONCURRENCY: '4' }));

  if (queue === 'postgres') {
    test.each([
      ['Muster', false],
      ['Muster and its Postgres', true],
    ])('after a kill of %s, a restart resumes the run within 30 s, with each event once', async (_, postgresToo) => {
      const { held, release } = holdAfter(world, 5);
      const id = await world.api.create(anvilRun({ match_limit: 20 }));
      const lost = await held;
      await world.server.stop('SIGKILL');
      if (postgresToo) await endPostgres(world.env.MUSTER_DATA_DIR, 'SIGKILL');
      release();
      world.server = await world.serve({});
      world.api = new Api(world.server.url, KEY);
      const restartedAt = Date.now();

      const events = await world.api.events(id);
      const matched = events.filter(({ type }) => type === 'findall.candidate.matched');
      expect(namesOf(matched.map(({ data }) => data))).toEqual(namesOf(ANVIL_MAKERS));
      expect(statusesOf(events)).toEqual(['queued', 'running', 'completed']);
      // Timers set this, not the machine's speed: the dead worker's claim has to lapse and be swept.
      const resumed = matched.find(({ data }) => data.name === lineOf(lost, 'Entity'));
      expect(Date.parse(resumed.timestamp) - restartedAt).toBeLessThan(30_000);
    });
  }

  if (queue === 'redis') {
    test('a run whose jobs are lost from Redis still finds every match', async () => {
      const { held, release } = holdAfter(world, 0);
      const id = await world.api.create(anvilRun({ match_limit: 20 }));
      await held;
      const redis = new Redis(world.env.REDIS_URL);
      await redis.flushall().finally(() => redis.disconnect());
      release();
      expect(namesOf(matchesOf(await world.api.finish(id)))).toEqual(namesOf(ANVIL_MAKERS));
    });
  }

  test('a run or a task that outlasts its deadline fails with timeout', async () => {
    const impatient = await world.serve({ MUSTER_RUN_TIMEOUT_SECONDS: '0.5' }, '--role', 'api');
    holdAfter(world, 0);
    const api = new Api(impatient.url, KEY);
    const task = await api.post(TASKS, staffTask());
    const { run } = await api.run(anvilRun());
    expect(run.status).toMatchObject({ status: 'failed', termination_reason: 'timeout' });
    expect(run.error.message).toContain('MUSTER_RUN_TIMEOUT_SECONDS');
    await expect(api.get(`${TASKS}/${task.run_id}/result`)).rejects.toThrow(/404.*MUSTER_RUN_TIMEOUT_SECONDS/);
    expect((await impatient.stop()).code).toBe(0);
  });

  test('matches never exceed the limit with three workers', async () => {
    await Promise.all([world.serve({}, '--role', 'worker'), world.serve({}, '--role', 'worker')]);
    // The first sixteen fail, which opens the window wide just as every later candidate starts to pass.
    const match_conditions = [{ name: 'young', description: 'Company must be founded after 1930.' }];
    const limits = [5, 6, 7, 11];
    const ids = await Promise.all(
      limits.map((match_limit) => world.api.create(anvilRun({ match_conditions, match_limit }))),
    );
    for (const [index, id] of ids.entries()) {
      const events = await world.api.events(id);
      expect(events.filter(({ type }) => type === 'findall.candidate.matched')).toHaveLength(limits[index]);
      expect(matchesOf(await world.api.result(id))).toHaveLength(limits[index]);
    }
  });
});
