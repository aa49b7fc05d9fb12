import Parallel from 'parallel-web';
import OldParallel from 'parallel-web-0.2';
import { Webhook } from 'standardwebhooks';
import { errorReply } from '../stand-ins/model-server.js';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { WEBHOOK_SECRET } from '../support/muster.js';
import { staffTask, TASKS } from '../support/tasks.js';
import { holdAfter, onBothQueues, useWorld } from '../support/world.js';
import { allEvents } from './sdk-events.js';

onBothQueues('Tasks', (queue) => {
  const world = useWorld(queue);
  const refuseKey = () => (world.answer = () => errorReply(401, 'Incorrect API key', { code: 'invalid_api_key' }));

  describe.each([
    ['1.3.3', Parallel, (client) => client.taskRun, (client) => client.taskRun],
    ['0.2.4', OldParallel, (client) => client.taskRun, (client) => client.beta.taskRun],
    ['0.2.4 in beta', OldParallel, (client) => client.beta.taskRun, (client) => client.beta.taskRun],
  ])('through the SDK %s', (_version, Sdk, tasksOf, streamsOf) => {
    const connect = () => new Sdk({ baseURL: world.api.url, apiKey: world.api.key, maxRetries: 0 });

    test('are created, waited for, read and streamed', async () => {
      const client = connect();
      const run = await tasksOf(client).create(staffTask({ metadata: { row: 7 }, enable_events: true }));
      expect(run).toMatchObject({ status: 'queued', is_active: true, processor: 'base', warnings: [] });

      const [result, events] = await Promise.all([
        tasksOf(client).result(run.run_id),
        allEvents(streamsOf(client).events(run.run_id)),
      ]);
      expect(result.run).toMatchObject({ status: 'completed', is_active: false, metadata: { row: 7 }, judge: 'small' });
      expect(result.run.usage.model_calls).toBe(2);
      expect(result.output).toMatchObject({ type: 'json', content: { employees: 10 }, output_schema: null });
      expect(await client.taskRun.retrieve(run.run_id)).toEqual(result.run);

      expect(events.map(({ type, run }) => run?.status ?? type.replace('task_run.', ''))).toEqual([
        'queued',
        'running',
        'progress_msg.plan',
        'progress_stats',
        'progress_msg.result',
        'progress_stats',
        'completed',
      ]);
      expect(events.at(-2).source_stats).toMatchObject({ sources_read_sample: ['https://alder-forge.test/'] });
      expect(events.at(-1)).toMatchObject(result);
      expect(await allEvents(streamsOf(client).events(run.run_id))).toEqual(events);
    });

    test('raise 408 while active, 404 when failed or unknown, and 403 for a bad processor', async () => {
      const client = connect();
      const tasks = tasksOf(client);
      const { held, release } = holdAfter(world, 0);
      const { run_id: slow } = await tasks.create(staffTask());
      await held;
      await expect(tasks.result(slow, { timeout: 0 })).rejects.toMatchObject({ status: 408 });
      release();
      expect((await tasks.result(slow)).output.content).toEqual({ employees: 10 });

      refuseKey();
      const { run_id: failed } = await tasks.create(staffTask());
      await expect(tasks.result(failed)).rejects.toThrow(/^404 .*The task failed.*OPENAI_API_KEY/);
      const [error, state] = (await allEvents(streamsOf(client).events(failed))).slice(-2);
      expect(state).toMatchObject({ run: { status: 'failed', is_active: false, error: error.error }, output: null });

      await expect(tasks.result(`trun_${'0'.repeat(32)}`)).rejects.toBeInstanceOf(Sdk.NotFoundError);
      await expect(tasks.create(staffTask({ processor: 'mega' }))).rejects.toBeInstanceOf(Sdk.PermissionDeniedError);
    });
  });

  test('give back an input that starts the same task again', async () => {
    const { taskRun } = new Parallel({ baseURL: world.api.url, apiKey: world.api.key });
    const request = staffTask({ input: { company: 'Alder Works' }, processor: 'core-fast' });
    const first = await taskRun.result((await taskRun.create(request)).run_id);
    const input = await taskRun.retrieveInput(first.run.run_id);
    expect(input).toMatchObject(request);
    const second = await taskRun.result((await taskRun.create(input)).run_id);
    expect(second).toMatchObject({ run: { judge: 'medium', warnings: [] }, output: first.output });
  });

  test('send one signed task_run.status webhook when they end, either way', async () => {
    const receiver = await startReceiver();
    const request = staffTask({ webhook: { url: receiver.url, event_types: ['task_run.status'] } });
    const completed = await world.api.post(TASKS, request);
    await receiver.count(1);
    refuseKey();
    const failed = await world.api.post(TASKS, request);
    const received = await receiver.count(2).finally(receiver.close);

    expect(received.map(({ body, headers }) => new Webhook(WEBHOOK_SECRET).verify(body, headers))).toMatchObject([
      { type: 'task_run.status', data: { run_id: completed.run_id, status: 'completed', error: null } },
      { type: 'task_run.status', data: { run_id: failed.run_id, status: 'failed', error: { ref_id: failed.run_id } } },
    ]);
    const { deliveries } = await world.api.get(`${TASKS}/${completed.run_id}/deliveries`);
    expect(deliveries).toMatchObject([{ webhook_id: received[0].headers['webhook-id'] }]);
  });

  test('refuse a webhook that would never be sent', async () => {
    const webhook = { url: 'http://127.0.0.1:9/hook', event_types: ['findall.candidate.matched'] };
    const response = await world.api.send('POST', TASKS, staffTask({ webhook }));
    expect([response.status, await response.text()]).toEqual([422, expect.stringContaining('task_run.status')]);
  });
});
