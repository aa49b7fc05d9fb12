import { createHmac } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { RUNS } from '../support/api.js';
import { ANVILS, anvilRun, NORWAY } from '../support/makers.js';
import { WEBHOOK_SECRET } from '../support/muster.js';
import { until } from '../support/until.js';
import { onBothQueues, useWorld } from '../support/world.js';

onBothQueues('Webhooks', (queue) => {
  const world = useWorld(queue);
  let receiver;
  afterEach(() => receiver.close());

  const runWith = (event_types?) => world.api.run(anvilRun({ webhook: { url: receiver.url, event_types } }));

  // An attempt is recorded just after the receiver has answered, and no event marks that.
  async function deliveriesOnce(id, done) {
    let deliveries;
    await until(async () => (deliveries = (await world.api.get(`${RUNS}/${id}/deliveries`)).deliveries).every(done));
    return deliveries;
  }

  test('deliveries verify with standardwebhooks and with the older raw-secret recipe', async () => {
    receiver = await startReceiver();
    const { findall_id } = await runWith(['findall.candidate.matched', 'findall.run.completed']);
    const payloads = (await receiver.count(6)).map(({ headers, body }) => {
      const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature'].split(' ')[1]).toBe(
        `v1,${createHmac('sha256', WEBHOOK_SECRET).update(signed).digest('base64')}`,
      );
      return new Webhook(WEBHOOK_SECRET).verify(body, headers);
    });
    expect(payloads.map(({ type }) => type).sort()).toEqual([
      ...Array(5).fill('findall.candidate.matched'),
      'findall.run.completed',
    ]);
    expect(payloads.map(({ data }) => data.findall_id)).toEqual(Array(6).fill(findall_id));

    const first = await world.api.get(`${RUNS}/${findall_id}/deliveries?limit=4`);
    const second = await world.api.get(`${RUNS}/${findall_id}/deliveries?cursor=${first.next_cursor}`);
    expect([first.deliveries.length, second.deliveries.length, second.next_cursor]).toEqual([4, 2, null]);
  });

  test.each([[undefined], [['task_run.status']]])('event_types %j means every status change', async (types) => {
    receiver = await startReceiver();
    await runWith(types);
    const sent = (await receiver.count(3)).map(({ body }) => JSON.parse(body).type);
    expect(sent.sort()).toEqual(['findall.run.completed', 'findall.run.queued', 'findall.run.running']);
  });

  test('a redirect is not followed but retried under the same id, and the attempts are listed', async () => {
    receiver = await startReceiver(() => (receiver.received.length === 1 ? [307, { location: '/elsewhere' }] : [204]));
    const { findall_id } = await runWith(['findall.run.completed']);
    const [first, second] = await receiver.count(2);
    expect(second).toMatchObject({
      path: '/hook',
      body: first.body,
      headers: { 'webhook-id': first.headers['webhook-id'] },
    });
    expect(await deliveriesOnce(findall_id, ({ status }) => status !== 'pending')).toMatchObject([
      {
        webhook_id: first.headers['webhook-id'],
        status: 'delivered',
        attempts: [{ status_code: 307 }, { status_code: 204 }],
      },
    ]);
  });

  // How long a delivery waits, and for which others, has nothing to do with the queue.
  if (queue === 'postgres') {
    test('Retry-After puts off the next attempt', async () => {
      receiver = await startReceiver(() => [503, { 'retry-after': '3600' }]);
      const { findall_id } = await runWith(['findall.run.completed']);
      const [{ attempts, next_attempt_at }] = await deliveriesOnce(findall_id, ({ attempts }) => attempts.length > 0);
      expect(Date.parse(next_attempt_at) - Date.parse(attempts[0].at)).toBeGreaterThanOrEqual(3_600_000);
    });

    test('a receiver that never answers gets a few deliveries at a time, and delays no other', async () => {
      const dead = await startReceiver(() => new Promise(() => undefined));
      const event_types = ['generated', 'matched', 'unmatched'].map((type) => `findall.candidate.${type}`);
      const webhook = { url: dead.url, event_types };
      const { candidates } = await world.api.run(
        anvilRun({ match_conditions: [ANVILS, NORWAY], match_limit: 50, webhook }),
      );
      receiver = await startReceiver();
      await runWith(['findall.run.completed']);
      await receiver.count(1);
      const tried = dead.received.length;
      dead.close();
      // Each candidate has two deliveries, all older than the one that has arrived.
      expect(tried).toBeGreaterThan(0);
      expect(tried).toBeLessThan(candidates.length);
    });
  }

  test('the address guard refuses a private receiver that is not allowed', async () => {
    receiver = await startReceiver();
    const guarded = await world.serve({ MUSTER_ALLOW_HOSTS: '' }, '--role', 'api');
    const response = await fetch(guarded.url + RUNS, {
      method: 'POST',
      headers: { 'x-api-key': world.api.key },
      body: JSON.stringify(anvilRun({ webhook: { url: receiver.url } })),
    });
    expect([response.status, (await response.json()).error.message]).toEqual([
      422,
      expect.stringMatching(/^webhook.url: .*MUSTER_ALLOW_HOSTS/),
    ]);
  });
});
