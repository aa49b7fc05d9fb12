import { startEmbeddedPostgres } from '#embedded';
import type { ModelCall } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { startProxy } from '../stand-ins/tcp-proxy.js';
import { Api, matchesOf, namesOf } from '../support/api.js';
import { query } from '../support/database.js';
import { ANVIL_MAKERS, anvilRun } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { hasRedis } from '../support/redis.js';
import { until } from '../support/until.js';
import { holdAfter, useWorld } from '../support/world.js';

const world = useWorld(hasRedis ? 'redis' : 'postgres', () => ({ MUSTER_WORKER_CONCURRENCY: '4' }));
// Each worker has a model name of its own, by which the stand-in tells who is calling.
const workers = new Map();
let started = 0;
let databaseUrl, proxy;
/** Decides, from a statement or a transaction so far, whether to break its connection before or after the server acts. */
let cut: (sent: string) => 'before' | 'after' | undefined = () => undefined;

beforeAll(async () => {
  const postgres = await startEmbeddedPostgres(world.env.MUSTER_DATA_DIR);
  databaseUrl = postgres.url;
  await postgres.stop();
  proxy = await startProxy(databaseUrl, (client, upstream) => {
    let sent = '';
    client.on('data', (bytes) => {
      sent += bytes.toString('latin1');
      const when = cut(sent);
      if (!sent.includes('BEGIN') || /COMMIT|ROLLBACK/.test(sent)) sent = '';
      if (when === 'before') client.destroy();
      if (when === 'after')
        upstream
          .unpipe(client)
          .once('data', () => client.destroy())
          .resume();
    });
  });
  workers.set('medium', world.server);
  const [api] = await Promise.all([world.serve({}, '--role', 'api'), haveWorkers(4)]);
  world.api = new Api(api.url, KEY);
});

afterEach(() => workers.forEach((worker) => void worker.stop('SIGCONT')));
afterAll(() => proxy.close());

async function haveWorkers(count: number) {
  const names = Array.from({ length: count - workers.size }, () => `model-${++started}`);
  const start = (name) => world.serve({ DATABASE_URL: proxy.url, MUSTER_MODEL_CORE: name }, '--role', 'worker');
  await Promise.all(names.map(async (name) => workers.set(name, await start(name))));
}

function stopWorker(name: string, signal: string) {
  const worker = workers.get(name);
  workers.delete(name);
  return worker.stop(signal);
}

const sql = (text: string, ...values: unknown[]) => query(databaseUrl, text, values);

/** Spares the test the 15 s that a claim takes to lapse. */
const lapse = (id: string, more = '') =>
  sql(`UPDATE steps SET due_at = now() - interval '3 s' ${more} WHERE run_id = $1 AND state = 'claimed'`, id);

const LISTED = ANVIL_MAKERS.slice(0, 2).map(({ name, url }) => ({ name, url }));
const listRun = (count: number) => anvilRun({ candidate_list: LISTED.slice(0, count) });

/** Holds every judgement until the test lets it go. */
function holdEach() {
  const held: (ModelCall & { release(): void })[] = [];
  world.answer = async (call) => {
    if (call.name === 'answer') await new Promise<void>((release) => held.push({ ...call, release }));
    return readingModel(call);
  };
  return async (number: number) => (await until(() => held.length >= number), held[number - 1]);
}

const verdictsOf = async (id: string) =>
  (await world.api.events(id)).map(({ type }) => type).filter((type) => /matched|discarded/.test(type));

test('a worker frozen past its claim adds no second verdict', async () => {
  const call = holdEach();
  const id = await world.api.create(listRun(1));
  const first = await call(1);
  void workers.get(first.model).stop('SIGSTOP');
  first.release();
  await lapse(id);
  (await call(2)).release();
  const { run } = await world.api.finish(id);

  void workers.get(first.model).stop('SIGCONT');
  // It settles what it holds before it stops.
  await stopWorker(first.model, 'SIGTERM');
  expect(await verdictsOf(id)).toEqual(['findall.candidate.matched']);
  expect((await world.api.result(id)).run.status).toEqual(run.status);
});

test('a step on its last attempt outlives two killed workers', async () => {
  await haveWorkers(3);
  const call = holdEach();
  const id = await world.api.create(listRun(1));
  for (const number of [1, 2]) {
    await stopWorker((await call(number)).model, 'SIGKILL');
    await lapse(id, ', attempts = greatest(attempts, 6)');
  }
  (await call(3)).release();
  expect(await verdictsOf(id)).toEqual(['findall.candidate.matched']);
});

test('steps that have lost many workers are tried one at a time, and given up in the end', async () => {
  for (const name of [...workers.keys()].slice(1)) await stopWorker(name, 'SIGKILL');
  const call = holdEach();
  const id = await world.api.create(listRun(2));
  await call(2);
  await lapse(id, ', turn = turn + 1, losses = 8');
  const suspect = await call(3);
  expect(await sql('SELECT FROM steps WHERE run_id = $1 AND due_at > now()', id)).toHaveLength(1);

  await sql('UPDATE steps SET losses = losses + 1 WHERE run_id = $1 AND due_at < now()', id);
  suspect.release();
  const { candidates } = await world.api.finish(id);
  expect(namesOf(matchesOf({ candidates }))).toEqual([lineOf(suspect, 'Entity')]);
  expect(candidates.map(({ discard_reason }) => discard_reason)).toContainEqual(expect.stringMatching(/Every worker/));
});

test('on SIGTERM a worker keeps its claims, finishes its steps and takes no more', async () => {
  await haveWorkers(1);
  const { held, release } = holdAfter(world, 0);
  const id = await world.api.create(anvilRun({ match_limit: 20 }));
  await held;
  const stopping = [...workers.keys()].map((name) => stopWorker(name, 'SIGTERM'));
  // A claim that lasts this long can only have been renewed after the signal.
  const [{ later }] = await sql(`SELECT now() + interval '17 s' AS later`);
  await until(async () => (await sql('SELECT FROM steps WHERE run_id = $1 AND due_at > $2', id, later)).length);
  release();
  for (const { code } of await Promise.all(stopping)) expect(code).toBe(0);

  const stopped = await world.api.result(id);
  const judged = world.model.requests.filter(({ name }) => name === 'answer').map((call) => lineOf(call, 'Entity'));
  expect(namesOf(matchesOf(stopped))).toEqual(judged.sort());
  expect(stopped.run.status.is_active).toBe(true);

  await haveWorkers(1);
  expect(namesOf(matchesOf(await world.api.finish(id)))).toEqual(namesOf(ANVIL_MAKERS));
  expect(new Set(world.model.requests.map(({ input }) => input)).size).toBe(world.model.requests.length);
});

describe('a worker whose connection to the database breaks', () => {
  beforeEach(async () => {
    if (workers.has('medium')) await stopWorker('medium', 'SIGTERM');
    await haveWorkers(1);
  });

  /** Runs a list while up to `most` statements or transactions are cut, and gives how many were. */
  async function runWithCuts(count: number, most: number, pattern: RegExp, when: 'before' | 'after') {
    let cuts = 0;
    cut = (sent) => (cuts < most && pattern.test(sent) ? (cuts++, when) : undefined);
    const candidate_list = ANVIL_MAKERS.slice(0, count).map(({ name, url }) => ({ name, url }));
    const { run, candidates } = await world.api.run(anvilRun({ candidate_list }));
    expect(namesOf(matchesOf({ candidates }))).toEqual(namesOf(candidate_list));
    // A draining worker first finishes what it still had to repeat.
    if (when === 'after') await Promise.all([...workers.keys()].map((name) => stopWorker(name, 'SIGTERM')));
    const { usage } = (await world.api.result(run.findall_id)).run;
    expect([usage.model_calls, world.model.requests.length]).toEqual([1 + count, 1 + count]);
    return cuts;
  }

  test('again and again within a step carries on with it', async () => {
    expect(await runWithCuts(1, 8, /^(?!.*BEGIN).*JOIN candidates c/s, 'before')).toBe(8);
  });

  test('as it stores a result stores it later', async () => {
    expect(await runWithCuts(1, 3, /DELETE FROM steps/, 'before')).toBe(3);
  });

  // Verdicts that land together share a commit, so the number of commits varies.
  test('just after each commit stores and bills nothing twice', async () => {
    expect(await runWithCuts(4, 4, /DELETE FROM steps.*UPDATE candidates.*COMMIT/s, 'after')).toBeGreaterThan(0);
  });
});
