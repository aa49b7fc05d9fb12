import { once } from 'node:events';
import { connect } from 'node:net';
import pg from 'pg';
import { startEmbeddedPostgres } from '#embedded';
import { eventId } from '#platform';
import { startProxy } from '../stand-ins/tcp-proxy.js';
import { Api, RUNS, statusesOf } from '../support/api.js';
import { query } from '../support/database.js';
import { anvilRun, ANVILS, EMPLOYEES, NORWAY } from '../support/makers.js';
import { until } from '../support/until.js';
import { holdAfter, onBothQueues, useWorld } from '../support/world.js';

onBothQueues('The event stream', (queue) => {
  const world = useWorld(queue, () => ({ MUSTER_HEARTBEAT_SECONDS: '0.1' }));
  const longRun = anvilRun({
    match_conditions: [ANVILS, NORWAY],
    match_limit: 50,
    enrichments: [{ output_schema: EMPLOYEES }],
  });

  test('resuming from every event id yields exactly the rest', async () => {
    const id = await world.api.create(longRun);
    const events = await world.api.events(id);
    expect(statusesOf(events)).toEqual(['queued', 'running', 'completed']);
    // 3 statuses, 60 candidates generated and judged, and 10 enriched.
    expect(new Set(events.map(({ event_id }) => event_id)).size).toBe(133);
    for (const [index, { event_id }] of events.entries()) {
      expect(await world.api.events(id, event_id)).toEqual(events.slice(index + 1));
    }
  });

  test('any snapshot plus the stream from its last_event_id equals the final result', async () => {
    const id = await world.api.create(longRun);
    const snapshots = [await world.api.result(id)];
    let seen = 0;
    for await (const { type } of world.api.stream(id)) {
      if (type !== 'findall.status' && ++seen % 6 === 0) snapshots.push(await world.api.result(id));
    }
    const final = await world.api.result(id);
    expect(snapshots[0].run.status.is_active).toBe(true);

    for (const snapshot of snapshots) {
      const candidates = new Map(snapshot.candidates.map((candidate) => [candidate.candidate_id, candidate]));
      let { run } = snapshot;
      for (const event of await world.api.events(id, snapshot.last_event_id)) {
        if (event.type === 'findall.status') run = event.data;
        else candidates.set(event.data.candidate_id, event.data);
      }
      expect({ run, candidates: [...candidates.values()] }).toEqual({ run: final.run, candidates: final.candidates });
    }
  });

  test('live subscribers all see the stored log', async () => {
    const id = await world.api.create(longRun);
    const live = await Promise.all(Array.from({ length: 10 }, () => world.api.events(id)));
    expect(live).toEqual(Array(10).fill(await world.api.events(id)));
  });

  // What follows is the same whichever queue wakes the workers.
  if (queue === 'redis') return;

  test('frames are an id, an event and one data line, and proxies are told not to buffer', async () => {
    const { findall_id: id } = await world.api.run(anvilRun({ metadata: { note: 'a\nb\u2028c' } }));
    const response = await world.api.send('GET', `${RUNS}/${id}/events`);
    expect(response.headers.get('content-type')).toMatch(/^text\/event-stream/);
    expect(response.headers.get('x-accel-buffering')).toBe('no');
    expect(await response.text()).toMatch(/^(id: \w+\nevent: [\w.]+\ndata: \{.*\}\n\n)+$/);
  });

  test('an idle run sends status heartbeats that repeat the last id, until the timeout closes the stream', async () => {
    const { held, release } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    await held;
    const { last_event_id } = await world.api.result(id);
    for await (const event of world.api.stream(id, `?last_event_id=${last_event_id}`)) {
      expect(event).toMatchObject({
        type: 'findall.status',
        event_id: last_event_id,
        data: { status: { status: 'running' } },
      });
      break;
    }
    const timedOut = await world.api.send('GET', `${RUNS}/${id}/events?timeout=0.2`);
    expect(await timedOut.text()).not.toContain('completed');
    release();
    expect(statusesOf(await world.api.events(id))).toEqual(['queued', 'running', 'completed']);
  });

  test('heartbeats keep a stream open behind a proxy that cuts idle connections', async () => {
    const proxy = await startProxy(world.api.url, (client) => client.setTimeout(3_000, () => client.destroy()));
    const { held, release } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    const events = new Api(proxy.url, world.api.key).events(id);
    await held;
    // When a silent connection has been cut, the stream has had no event for as long.
    await once(connect(Number(new URL(proxy.url).port), '127.0.0.1'), 'close');
    release();
    expect(statusesOf(await events.finally(proxy.close))).toEqual(['queued', 'running', 'completed']);
  });

  test('an event that is slow to commit is not overtaken and skipped', async () => {
    const { held } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    const live = world.api.events(id);
    await held;

    const postgres = await startEmbeddedPostgres(world.env.MUSTER_DATA_DIR);
    const slow = new pg.Client(postgres.url);
    await slow.connect();
    await slow.query('BEGIN');
    const { rows } = await slow.query('UPDATE runs SET last_event = last_event + 1 WHERE id = $1 RETURNING *', [id]);
    const event = { type: 'slow', event_id: eventId(id, rows[0].last_event) };
    await slow.query(`INSERT INTO events VALUES ($1, $2, 'slow', $3)`, [id, rows[0].last_event, JSON.stringify(event)]);
    const cancelling = world.api.post(`${RUNS}/${id}/cancel`);
    await until(async () => (await query(postgres.url, 'SELECT FROM pg_locks WHERE NOT granted')).length);
    await slow.query('COMMIT');
    await Promise.all([cancelling, slow.end(), postgres.stop()]);

    const events = await live;
    expect(events).toEqual(await world.api.events(id));
    expect(statusesOf(events.slice(events.findIndex(({ type }) => type === 'slow')))).toEqual([
      'cancelling',
      'cancelled',
    ]);
  });

  test('the header wins over the query, and the very end is 204 by header but 200 by query', async () => {
    const id = await world.api.create(anvilRun());
    const ids = (await world.api.events(id)).map(({ event_id }) => event_id);
    const resume = (query, header) =>
      world.api.send(
        'GET',
        `${RUNS}/${id}/events?last_event_id=${query}`,
        undefined,
        header ? { 'last-event-id': header } : {},
      );

    expect((await (await resume(ids[0], ids.at(-2))).text()).match(/^id: .*/gm)).toEqual([`id: ${ids.at(-1)}`]);
    expect((await resume('', ids.at(-1))).status).toBe(204);
    const byQuery = await resume(ids.at(-1));
    expect([byQuery.status, await byQuery.text()]).toEqual([200, '']);

    const other = await world.api.run(anvilRun());
    for (const cursor of ['nonsense', other.last_event_id, `${ids[0].slice(0, 8)}0000ffff`]) {
      expect((await resume(cursor)).status).toBe(422);
    }
  });
});
