import { completionReply } from '../stand-ins/model-server.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { Api, matchesOf, namesOf, RUNS } from '../support/api.js';
import { withWorldClient } from '../support/database.js';
import { ANVIL_MAKERS, anvilRun, EMPLOYEES } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { runTask, staffTask, TASKS } from '../support/tasks.js';
import { until } from '../support/until.js';
import { useWeb } from '../support/web.js';
import { addWorkspace } from '../support/workspaces.js';
import { deferred, holdAfter } from '../support/world.js';

const AT_ONCE = 3;
const price = { input: 5, output: 50 };
const { web, world } = useWeb('postgres', {
  MUSTER_PRICES: JSON.stringify({ models: { small: price, medium: price, large: price }, searches: { searxng: 10 } }),
  MUSTER_MODEL_CONCURRENCY: String(AT_ONCE),
  MUSTER_WORKER_CONCURRENCY: '16',
});

// Every call and every search costs a cent.
const usage = { prompt_tokens: 1_000, completion_tokens: 100 };
beforeEach(() => {
  world.answer = async (call) => completionReply({ content: JSON.stringify(await readingModel(call)) }, { usage });
});
const paid = () => (world.model.requests.length + web.search.requests.length) / 100;

let second;
beforeAll(async () => {
  second = await world.serve({}, '--role', 'api');
});
const twice = (api) => [api, new Api(second.url, api.key)];

describe('usage', () => {
  test('a run on the web costs what its providers were asked for', async () => {
    web.list('list.test/', [web.company('acme.test', 'Acme'), web.company('bolt.test', 'Bolt')]);
    web.results('list.test/');
    const { run } = await web.run();
    expect(run.usage.searches).toBeGreaterThan(0);
    expect(run.usage).toMatchObject({ cost_usd: paid(), unpriced: [] });
  });

  test('a task and a draft are priced too', async () => {
    const { run } = await runTask(world.api, staffTask());
    expect(run.usage.cost_usd).toBe(paid());
    const draft = await world.api.post('/v1beta/findall/ingest', { objective: 'Find companies that make anvils' });
    expect(draft.usage.cost_usd).toBe(0.01);
  });

  test('a model with no price is named, is not free, and cannot be capped', async () => {
    const unpriced = await world.serve({ MUSTER_PRICES: '' }, '--role', 'api');
    const api = new Api(unpriced.url, KEY);
    const draft = await api.post('/v1beta/findall/ingest', { objective: 'Find companies that make anvils' });
    expect(draft.usage).toMatchObject({ model_calls: 1, cost_usd: null, unpriced: ['medium'] });
    expect(await api.refusal('POST', RUNS, anvilRun({ max_cost_usd: 1 }))).toMatch(
      /^422 max_cost_usd: .*MUSTER_PRICES/,
    );
    const onCredit = new Api(unpriced.url, (await addWorkspace(world, 'unpriced', { credit_usd: 1 })).api.key);
    expect(await onCredit.refusal('POST', RUNS, anvilRun())).toMatch(/^402 .*MUSTER_PRICES/);
    await unpriced.stop();
  });
});

describe('max_cost_usd', () => {
  const withinReach = (cap) => {
    expect(paid()).toBeGreaterThanOrEqual(cap);
    expect(Math.round((paid() - cap) * 100)).toBeLessThan(AT_ONCE);
  };

  test('ends a run with its results kept, passed only by the calls in flight, and a new budget carries it on', async () => {
    const { findall_id: id, run, ...result } = await world.api.run(anvilRun({ match_limit: 20, max_cost_usd: 0.08 }));
    expect(run).toMatchObject({
      status: { status: 'completed', termination_reason: 'insufficient_funds' },
      usage: { cost_usd: paid() },
      max_cost_usd: 0.08,
      warnings: [{ type: 'insufficient_funds', message: expect.stringContaining('max_cost_usd') }],
    });
    withinReach(0.08);
    // No answer that was paid for is thrown away.
    expect(matchesOf(result)).toHaveLength(world.model.requests.filter(({ name }) => name === 'answer').length);

    expect(await world.api.refusal('POST', `${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES })).toMatch(/^402/);
    expect(await world.api.refusal('POST', `${RUNS}/${id}/budget`, { max_cost_usd: 0.05 })).toMatch(/^402/);
    expect((await world.api.post(`${RUNS}/${id}/budget`, { max_cost_usd: null })).status.status).toBe('running');
    const rest = await world.api.finish(id);
    expect(namesOf(matchesOf(rest))).toEqual(namesOf(ANVIL_MAKERS));
    expect(rest.run).toMatchObject({ usage: { model_calls: 21, cost_usd: 0.21 }, warnings: [], max_cost_usd: null });
  });

  test('starts no call while the charge for an earlier one is held up', async () => {
    const [answer, gate] = [world.answer, deferred()];
    world.answer = async (call) => (call.name === 'answer' && (await gate.promise), answer(call));
    const id = await world.api.create(anvilRun({ generator: 'pro', match_limit: 20, max_cost_usd: 0.02 }));
    await until(() => world.model.requests.length === 1 + AT_ONCE);

    // No other test here calls the model of `pro`.
    const answered = async () =>
      /^muster_provider_seconds_count.*"large".* (\d+)$/m.exec(
        await (await world.api.send('GET', '/metrics')).text(),
      )?.[1];
    await withWorldClient(world, async (client) => {
      await client.query('BEGIN');
      await client.query('SELECT FROM runs WHERE id = $1 FOR UPDATE', [id]);
      gate.resolve();
      await until(async () => Number(await answered()) > AT_ONCE);
      await client.query('ROLLBACK');
    });
    await world.api.finish(id);
    withinReach(0.02);
  });

  test('stops a step between two of its calls', async () => {
    // With no evidence in hand, judging a bare name takes a search and then a call.
    web.company('acme.test', 'Acme');
    web.find = () => ['acme.test/about'];
    const listed = { candidate_list: [{ name: 'Acme' }] };
    const whole = (await web.run(listed)).run.usage;
    expect(whole).toMatchObject({ model_calls: 2, searches: 1 });
    const { run, candidates } = await web.run({ ...listed, max_cost_usd: 0.02 });
    expect(run).toMatchObject({
      status: { termination_reason: 'insufficient_funds' },
      usage: { model_calls: 1, searches: 1 },
    });
    expect(candidates).toMatchObject([{ match_status: 'generated' }]);
  });

  test('does not blame the cap for a run whose last calls finished it', async () => {
    const { run } = await world.api.run(anvilRun({ max_cost_usd: 0.06 }));
    expect(run).toMatchObject({ status: { termination_reason: 'match_limit_met' }, usage: { cost_usd: 0.06 } });
  });

  test('a new budget finishes an enrichment, and does not restart a search that was cancelled', async () => {
    const answer = world.answer;
    let answers = 0;
    world.answer = (call) => (call.name === 'answer' && ++answers > 5 ? new Promise(() => undefined) : answer(call));
    const id = await world.api.create(anvilRun({ match_limit: 20, max_cost_usd: 0.065 }));
    let matches = 0;
    await world.api.until(id, ({ type }) => type === 'findall.candidate.matched' && ++matches === 5);
    await world.api.post(`${RUNS}/${id}/cancel`);
    await world.api.finish(id);
    world.answer = answer;
    await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
    expect((await world.api.finish(id)).run.status.termination_reason).toBe('insufficient_funds');
    await world.api.post(`${RUNS}/${id}/budget`, { max_cost_usd: null });
    const result = await world.api.finish(id);
    expect(result.run.status.termination_reason).toBe('user_cancelled');
    expect(matchesOf(result).map(({ output }) => 'employees' in output)).toEqual(Array(5).fill(true));
  });

  test('fails a task', async () => {
    await expect(runTask(world.api, staffTask({ max_cost_usd: 0.01 }))).rejects.toThrow(/404.*max_cost_usd/);
    expect(paid()).toBe(0.01);
  });

  test('credit is shared by runs and requests, runs out with a 402, and can be topped up', async () => {
    const { api, path } = await addWorkspace(world, 'prepaid', { credit_usd: 0.12 });
    const ingest = ['POST', '/v1beta/findall/ingest', { objective: 'Find anvil makers' }];
    await api.send(...ingest);
    const ids = await Promise.all([1, 2].map(() => api.create(anvilRun({ match_limit: 20 }))));
    for (const id of ids) expect((await api.finish(id)).run.status.termination_reason).toBe('insufficient_funds');
    withinReach(0.12);
    expect((await api.get(path)).credit_usd).toBeCloseTo(0.12 - paid(), 9);

    const parse = ['POST', '/v1beta/parse', { content: 'Employees: 4', keys: ['employees'] }];
    const search = ['POST', '/v1beta/findall/entity-search', { objective: 'Anvil makers', entity_type: 'companies' }];
    for (const request of [['POST', RUNS, anvilRun()], ['POST', TASKS, staffTask()], ingest, parse, search])
      expect(await api.refusal(...request)).toMatch(/^402 .*no credit/);

    await world.api.patch(path, { add_credit_usd: 1 });
    await api.post(`${RUNS}/${ids[0]}/budget`);
    expect(matchesOf(await api.finish(ids[0]))).toHaveLength(20);
    expect((await api.get(path)).credit_usd).toBeCloseTo(1.12 - paid(), 9);
  });
});

/** Sends a request ten times at once, half to each API process. */
function race(api, ...request) {
  return Promise.all(Array.from({ length: 5 }, () => twice(api).map((one) => one.send(...request))).flat());
}
const having = (responses, wanted) => responses.filter(({ status }) => status === wanted);

describe('quotas hold across API processes', () => {
  test('on active runs', async () => {
    const { api } = await addWorkspace(world, 'active', { max_active_runs: 3 });
    const ended = (await api.run(anvilRun())).findall_id;
    const { release } = holdAfter(world, 0);
    const responses = await race(api, 'POST', RUNS, anvilRun());
    expect([having(responses, 200).length, having(responses, 429).length]).toEqual([3, 7]);
    expect(Number(having(responses, 429)[0].headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await api.refusal('POST', TASKS, staffTask())).toMatch(/^429/);
    expect(await api.refusal('POST', `${RUNS}/${ended}/extend`, { additional_match_limit: 1 })).toMatch(/^429/);
    release();
    for (const response of having(responses, 200)) await api.finish((await response.json()).findall_id);
    await api.run(anvilRun());
  });

  test('on runs an hour, even if they are deleted', async () => {
    const { api } = await addWorkspace(world, 'hourly', { max_runs_per_hour: 2 });
    const responses = await race(api, 'POST', RUNS, anvilRun());
    expect([having(responses, 200).length, having(responses, 429).length]).toEqual([2, 8]);
    for (const response of having(responses, 200))
      await api.delete(`${RUNS}/${(await api.finish((await response.json()).findall_id)).findall_id}`);
    const refused = await api.send('POST', RUNS, anvilRun());
    expect([refused.status, Math.round(refused.headers.get('retry-after') / 600)]).toEqual([429, 6]);
  });

  test('on open streams', async () => {
    const { api } = await addWorkspace(world, 'streams', { max_streams: 4 });
    const { release } = holdAfter(world, 0);
    const events = `${RUNS}/${await api.create(anvilRun())}/events`;
    const responses = await race(api, 'GET', events);
    expect([having(responses, 200).length, having(responses, 429).length]).toEqual([4, 6]);
    expect(Number(having(responses, 429)[0].headers.get('retry-after'))).toBeGreaterThan(0);

    // No event marks the moment at which the server has seen the client leave.
    await having(responses, 200)[0].body.cancel();
    let next;
    await until(async () => (next = await api.send('GET', events)).status !== 429);
    expect([next.status, (await api.send('GET', events)).status]).toEqual([200, 429]);
    release();
    await next.text();
  });
});

describe('Idempotency-Key', () => {
  const once = async (key, path, body, api = world.api) => {
    const responses = await race(api, 'POST', path, body, { 'idempotency-key': key });
    const replies = await Promise.all(responses.map((response) => response.json()));
    expect(responses.filter(({ ok, headers }) => ok && !headers.has('idempotent-replayed'))).toHaveLength(1);
    expect(responses.map(({ status }) => status)).toEqual(Array(10).fill(responses[0].status));
    expect(replies).toEqual(Array(10).fill(replies[0]));
    return replies[0];
  };

  test('creates, extends and enriches once, however many repeats race', async () => {
    const { api } = await addWorkspace(world, 'repeats', { max_active_runs: 1 });
    const { findall_id: id } = await once('create', RUNS, anvilRun(), api);
    await once('extend', `${RUNS}/${id}/extend`, { additional_match_limit: 2 }, api);
    await once('enrich', `${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES }, api);
    expect(matchesOf(await api.finish(id))).toHaveLength(7);
    expect((await api.get(RUNS)).runs).toHaveLength(1);
    await api.get(`${TASKS}/${(await once('task', TASKS, staffTask(), api)).run_id}/result`);

    // The same key in another workspace is another request.
    const other = await once('create', RUNS, anvilRun());
    expect((await world.api.finish(other.findall_id)).findall_id).not.toBe(id);
  });

  test('is not used up by a refusal, and cannot be used for another request', async () => {
    const send = (body, key = 'key') => world.api.refusal('POST', RUNS, body, { 'idempotency-key': key });
    expect(await send(anvilRun({ sources: ['none'] }))).toMatch(/^422 sources/);
    expect(await send(anvilRun())).toMatch(/^200/);
    expect(await send(anvilRun({ match_limit: 6 }))).toMatch(/^422 Idempotency-Key: was used before/);
    expect(await send(anvilRun(), 'k'.repeat(256))).toMatch(/^422 Idempotency-Key: must be at most 255/);
  });
});

test('a run can have a deadline of its own', async () => {
  holdAfter(world, 0);
  const { run } = await world.api.run(anvilRun({ timeout: 0.5 }));
  expect(run).toMatchObject({ status: { status: 'failed', termination_reason: 'timeout' } });
});
