import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { EventSource } from 'eventsource';
import Parallel from 'parallel-web';
import OldParallel from 'parallel-web-0.2';
import { matchesOf, namesOf, RUNS } from '../support/api.js';
import { ANVIL_MAKERS, anvilRun, EMPLOYEES } from '../support/makers.js';
import { deferred, holdAfter, onBothQueues, useWorld } from '../support/world.js';
import { allEvents } from './sdk-events.js';

onBothQueues("Parallel's clients", (queue) => {
  const world = useWorld(queue);

  describe.each([
    ['1.3.3', Parallel],
    ['0.2.4', OldParallel],
  ])('the SDK %s', (_version, Sdk) => {
    const connectSdk = (apiKey = world.api.key) => new Sdk({ baseURL: world.api.url, apiKey });

    test('ingests, creates, streams, resumes, extends and enriches', async () => {
      const client = connectSdk();
      const { findall } = client.beta;
      const draft = await findall.ingest({ objective: 'Find companies that manufacture anvils' });
      expect(draft).toMatchObject({ entity_type: 'companies', match_conditions: [expect.anything()] });

      const run = await findall.create({ ...draft, match_limit: 5, metadata: { team: 'a', week: 2, live: true } });
      expect(run).toMatchObject({ status: { status: 'queued', is_active: true }, metadata: { week: 2 }, warnings: [] });
      const id = run.findall_id;
      const events = await allEvents(findall.events(id));
      expect(events.at(-1).data.status).toMatchObject({ status: 'completed', termination_reason: 'match_limit_met' });
      expect(await allEvents(findall.events(id, { last_event_id: events[3].event_id, timeout: null }))).toEqual(
        events.slice(4),
      );
      expect(await allEvents(findall.events(id, { last_event_id: events.at(-1).event_id }))).toEqual([]);

      expect(await findall.extend(id, { additional_match_limit: 3 })).toMatchObject({ match_limit: 8 });
      await findall.enrich(id, { output_schema: EMPLOYEES, processor: 'base' });
      await allEvents(findall.events(id));
      const matches = matchesOf(await findall.result(id));
      expect(matches).toHaveLength(8);
      for (const { name, output } of matches) {
        expect(output.employees).toEqual({
          type: 'enrichment',
          value: ANVIL_MAKERS.find((maker) => maker.name === name).employees,
        });
      }
      // 0.2.4 has no method for this route.
      const schema = await (findall.schema?.(id) ?? client.get(`${RUNS}/${id}/schema`));
      expect(schema).toMatchObject({ match_limit: 8, enrichments: [{ processor: 'base', output_schema: EMPLOYEES }] });
    });

    test('cancels, and raises its usual errors', async () => {
      const { findall } = connectSdk().beta;
      const { held } = holdAfter(world, 0);
      const { findall_id: id } = await findall.create(anvilRun());
      await held;
      await findall.cancel(id);
      await allEvents(findall.events(id));
      expect(await findall.retrieve(id)).toMatchObject({ status: { status: 'cancelled', is_active: false } });

      await expect(findall.cancel(id)).rejects.toBeInstanceOf(Sdk.ConflictError);
      await expect(findall.events('findall_0')).rejects.toBeInstanceOf(Sdk.NotFoundError);
      await expect(findall.create(anvilRun({ match_limit: 1 }))).rejects.toBeInstanceOf(Sdk.UnprocessableEntityError);
      await expect(connectSdk('wrong').beta.findall.retrieve(id)).rejects.toBeInstanceOf(Sdk.AuthenticationError);
    });
  });

  test('EventSource follows a run across a dropped connection, and stops at its end', async () => {
    const { held, release } = holdAfter(world, 2);
    const id = await world.api.create(anvilRun());
    const sockets = [];
    const proxy = createServer((socket) => {
      const upstream = connect(Number(new URL(world.api.url).port), '127.0.0.1');
      sockets.push(socket, upstream);
      for (const end of [socket, upstream]) end.on('error', () => undefined);
      socket.pipe(upstream).pipe(socket);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');

    const source = new EventSource(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}${RUNS}/${id}/events`, {
      fetch: (url, init) => fetch(url, { ...init, headers: { ...init.headers, 'x-api-key': world.api.key } }),
    });
    const seen = new Map();
    const [matched, closed] = [deferred(), deferred<number>()];
    const repeats = [];
    for (const type of ['status', 'candidate.generated', 'candidate.matched', 'candidate.unmatched']) {
      source.addEventListener(`findall.${type}`, ({ data, lastEventId }) => {
        if (!seen.has(lastEventId)) seen.set(lastEventId, JSON.parse(data));
        else if (type !== 'status') repeats.push(lastEventId);
        if (type === 'candidate.matched') matched.resolve();
      });
    }
    source.addEventListener('error', ({ code }) => source.readyState === source.CLOSED && closed.resolve(code));

    await Promise.all([held, matched.promise]);
    for (const socket of sockets) socket.destroy();
    release();
    expect(await closed.promise).toBe(204);
    expect([...seen.values()]).toEqual(await world.api.events(id));
    expect(repeats).toEqual([]);
    for (const socket of sockets) socket.destroy();
    proxy.close();
  });

  test('the weekly recipe, which posts a schema back with exclusions, finds only new matches', async () => {
    const enrichments = [{ name: 'employees', description: 'Employees' }];
    const original = await world.api.run(anvilRun({ enrichments }));
    const discovered = original.matched_candidates.map(({ name, url }) => ({ name, url }));

    const weeklyJob = async () => {
      const schema = await world.api.get(`${RUNS}/${original.findall_id}/schema`);
      const result = await world.api.run({ ...schema, generator: 'core', match_limit: 50, exclude_list: discovered });
      expect(namesOf(result.candidates).filter((name) => namesOf(discovered).includes(name))).toEqual([]);
      discovered.push(...result.matched_candidates.map(({ name, url }) => ({ name, url })));
      return result;
    };
    const second = await weeklyJob();
    expect(matchesOf(second).map(({ output }) => typeof output.employees.value)).toEqual(Array(15).fill('string'));
    expect((await weeklyJob()).matched_candidates).toEqual([]);
    expect(namesOf(discovered)).toEqual(namesOf(ANVIL_MAKERS));
  });
});
