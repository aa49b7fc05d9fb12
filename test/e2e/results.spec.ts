import { parse } from 'csv-parse/sync';
import { Webhook } from 'standardwebhooks';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { matchesOf, RUNS } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { ANVILS, anvilRun, EMPLOYEES, MAKERS, NORWAY } from '../support/makers.js';
import { WEBHOOK_SECRET } from '../support/muster.js';
import { runTask, staffTask } from '../support/tasks.js';
import { until } from '../support/until.js';
import { holdAfter, useWorld } from '../support/world.js';

const world = useWorld('postgres');
const send = (method, path) => world.api.send(method, `${RUNS}${path}`);

let result;
beforeAll(async () => {
  result = await world.api.run(
    anvilRun({
      match_conditions: [ANVILS, NORWAY],
      candidate_list: MAKERS.slice(0, 14).map(({ name, url }) => ({ name, url })),
      enrichments: [{ output_schema: EMPLOYEES }],
      metadata: { team: 'sales & co', week: 7, live: true },
    }),
  );
});

async function pages(path, key) {
  const found = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await world.api.get(`${RUNS}${path}&cursor=${cursor}`);
    found.push(page[key]);
    cursor = page.next_cursor;
  }
  return found;
}

const listed = async (query) => (await pages(`?${query}`, 'runs')).flat().map(({ findall_id }) => findall_id);

test('runs are listed newest first, without tasks, by status and by metadata', async () => {
  await runTask(world.api, staffTask());
  const waiting = await world.api.create(anvilRun({ review: true, metadata: { week: '7' } }));
  await world.api.until(waiting, ({ data }) => data.status?.status === 'action_required');
  const done = result.findall_id;

  expect(await listed('limit=1')).toEqual([waiting, done]);
  expect((await world.api.get(`${RUNS}?status=completed,failed`)).runs).toEqual([
    { ...result.run, objective: anvilRun().objective },
  ]);
  expect(await listed('metadata[week]=7')).toEqual([waiting, done]);
  expect(await listed('metadata[team]=sales+%26+co&metadata.live=true')).toEqual([done]);
  expect(await listed('metadata[week]=7&metadata[team]=sales')).toEqual([]);
});

test('runs made in the same millisecond are each listed once, even if the last one seen is deleted', async () => {
  const ids = [];
  while (ids.length < 3) ids.push((await world.api.run(anvilRun({ metadata: { twin: 'yes' } }))).findall_id);
  await queryWorld(world, `UPDATE runs SET created_at = '2020-01-01' WHERE id = ANY($1)`, [ids]);
  const { runs, next_cursor } = await world.api.get(`${RUNS}?metadata[twin]=yes&limit=1`);
  await send('DELETE', `/${runs[0].findall_id}`);
  const rest = await world.api.get(`${RUNS}?metadata[twin]=yes&cursor=${next_cursor}`);
  expect([...runs, ...rest.runs].map(({ findall_id }) => findall_id).sort()).toEqual(ids.sort());
});

test('candidates are paged in the order found, and by status', async () => {
  const path = `/${result.findall_id}/candidates`;
  const all = await pages(`${path}?limit=7`, 'candidates');
  expect(all).toEqual([result.candidates.slice(0, 7), result.candidates.slice(7)]);
  expect((await pages(`${path}?limit=2&status=matched`, 'candidates')).flat()).toEqual(matchesOf(result));
});

test.each([
  ['?status=done', 'status: must be all, or any of'],
  ['?cursor=1-x', 'cursor: is not a next_cursor'],
  ['?metadata=team', 'metadata[key]=value'],
  ['/ID/candidates?cursor=0000000000000001', 'cursor: is not a next_cursor'],
  ['/ID/export?format=xls', 'format: must be one of: csv, xlsx, jsonl'],
])('%s is refused', async (path, message) => {
  const response = await send('GET', path.replace('ID', result.findall_id));
  expect([response.status, (await response.json()).error.message]).toEqual([422, expect.stringContaining(message)]);
});

test('an export has a row for each match or, on request, each candidate', async () => {
  const response = await send('GET', `/${result.findall_id}/export`);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': `attachment; filename="${result.findall_id}.csv"`,
  });
  const rows = parse(await response.text(), { columns: true });
  expect(rows).toHaveLength(3);
  expect(rows).toMatchObject(
    matchesOf(result).map(({ name, url }) => ({
      name,
      norway_verdict: 'met',
      norway_sources: url,
      norway_quotes: expect.stringContaining('Bergen'),
      employees: String(MAKERS.find((maker) => maker.name === name).employees),
    })),
  );
  const lines = await (await send('GET', `/${result.findall_id}/export?format=jsonl&status=all`)).text();
  expect(lines.trim().split('\n').map(JSON.parse)).toEqual(result.candidates);
});

/** A run whose export is far more than a connection's buffers hold. */
async function largeRun() {
  const { findall_id } = await world.api.run(anvilRun());
  await queryWorld(
    world,
    `INSERT INTO candidates (id, run_id, position, name, url, description, status)
     SELECT $1 || n, $1, 1000 + n, 'Maker ' || n, '', repeat('x', 30000), 'matched' FROM generate_series(1, 1500) n`,
    [findall_id],
  );
  return findall_id;
}

test('slow downloads hold no connection to the database, and break off if their run is deleted', async () => {
  const id = await largeRun();
  // More than the pool's ten connections.
  const [whole, ...stalled] = await Promise.all(Array.from({ length: 12 }, () => send('GET', `/${id}/export`)));
  expect((await whole.text()).match(/^Maker \d+,/gm)).toHaveLength(1500);
  expect((await send('DELETE', `/${id}`)).status).toBe(200);
  for (const response of stalled) await expect(response.arrayBuffer()).rejects.toThrow('terminated');
});

test('an active run must be cancelled before it is deleted, and is then gone', async () => {
  const { held, release } = holdAfter(world, 1);
  const id = await world.api.create(anvilRun());
  await held;
  const refused = await send('DELETE', `/${id}`);
  expect([refused.status, (await refused.json()).error.message]).toEqual([409, expect.stringContaining('Cancel it')]);

  await world.api.post(`${RUNS}/${id}/cancel`);
  await world.api.finish(id);
  release();
  expect(await (await send('DELETE', `/${id}`)).json()).toEqual({ findall_id: id, deleted: true });
  for (const path of ['', '/candidates', '/export', '/events']) {
    expect((await send('GET', `/${id}${path}`)).status).toBe(404);
  }
  expect((await send('DELETE', `/${id}`)).status).toBe(404);
});

test('a webhook that a deleted run still owed is delivered, and then forgotten', async () => {
  let status = 503;
  const receiver = await startReceiver(() => [status]);
  const webhook = { url: receiver.url, event_types: ['findall.run.completed'] };
  const { findall_id } = await world.api.run(anvilRun({ webhook }));
  const [first] = await receiver.count(1);
  const before = await listed('');
  await send('DELETE', `/${findall_id}`);
  expect(await listed('')).toEqual(before.filter((id) => id !== findall_id));

  status = 200;
  const { body, headers } = (await receiver.count(receiver.received.length + 1)).at(-1);
  receiver.close();
  expect(headers['webhook-id']).toBe(first.headers['webhook-id']);
  expect(new Webhook(WEBHOOK_SECRET).verify(body, headers)).toMatchObject({ data: { findall_id } });

  // A worker clears them as it starts.
  const stored = () => queryWorld(world, 'SELECT status FROM deliveries');
  await until(async () => (await stored())[0]?.status !== 'pending');
  await world.serve({}, '--role', 'worker');
  await until(async () => (await stored()).length === 0);
});

test('a stream that is behind when its run is deleted breaks off', async () => {
  const { findall_id } = await world.api.run(anvilRun());
  await queryWorld(
    world,
    `WITH run AS (UPDATE runs SET last_event = last_event + 2000 WHERE id = $1 RETURNING last_event)
     INSERT INTO events SELECT $1, last_event - n, 'filler', repeat('x', 20000) FROM run, generate_series(0, 1999) n`,
    [findall_id],
  );
  const stalled = await send('GET', `/${findall_id}/events`);
  await send('DELETE', `/${findall_id}`);
  await expect(stalled.arrayBuffer()).rejects.toThrow('terminated');
});
