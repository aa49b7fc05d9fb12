import { errorReply } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { Api, matchesOf, namesOf, RUNS, statusesOf } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { ANVIL_MAKERS, anvilRun, EMPLOYEES } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { staffTask, TASKS } from '../support/tasks.js';
import { until } from '../support/until.js';
import { useWeb } from '../support/web.js';

const { web, world } = useWeb('postgres');

// Told to try again at once, a step uses up in moments the attempts that would take half a minute.
const DOWN = errorReply(503, 'Overloaded.', {}, { 'retry-after-ms': '1' });
const PROBE = 'Example Company';

/** Fails the calls that `applies` picks, until `end`. `answered` has the others, without the probes. */
function outage(applies, reply = DOWN) {
  const state = { answered: [], probes: 0, probesAnswered: 0, isOver: false, end: () => void (state.isOver = true) };
  world.answer = (call) => {
    const isProbe = call.name === 'answer' && lineOf(call, 'Entity') === PROBE;
    if (isProbe) state.probes++;
    if (!state.isOver && applies(call, state.answered.length)) return reply;
    if (isProbe) state.probesAnswered++;
    else state.answered.push(call.input);
    return readingModel(call);
  };
  return state;
}
/** A step sends a probe, which is tried three times, whenever it has used up its attempts. */
const outlastAttempts = (down, steps) => until(() => down.probes > 3 * steps);
const after = (count) => (_call, answered) => answered >= count;
const waitingOf = async (id, api = world.api) => (await api.until(id, ({ data }) => data?.waiting)).data;
const valuesOf = (result) => matchesOf(result).map(({ output }) => output.employees?.value);
const resume = (id) => world.api.post(`${RUNS}/${id}/resume`);

test('a run waits out an outage of the model that outlasts its attempts, discards no one and pays for nothing twice', async () => {
  const down = outage(after(8));
  const id = await world.api.create(anvilRun({ match_limit: 20 }));
  const { waiting, status } = await waitingOf(id);
  expect([status.status, waiting.reason]).toEqual(['running', expect.stringContaining('Overloaded')]);
  expect(Date.parse(waiting.next_try)).toBeGreaterThanOrEqual(Date.parse(waiting.since));
  expect(await world.api.refusal('POST', `${RUNS}/${id}/resume`)).toMatch(/^409 .*tries again by itself/);
  await outlastAttempts(down, 13);
  down.end();

  const { run, candidates } = await world.api.finish(id);
  expect(run).toMatchObject({ waiting: null, warnings: [], usage: { model_calls: 21 + down.probesAnswered } });
  expect(namesOf(matchesOf({ candidates }))).toEqual(namesOf(ANVIL_MAKERS));
  expect([down.answered.length, statusesOf(await world.api.events(id))]).toEqual([
    21,
    ['queued', 'running', 'completed'],
  ]);
});

test('an outage during enrichment leaves no empty cell', async () => {
  const { findall_id: id } = await world.api.run(anvilRun());
  const down = outage(after(0));
  await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
  await outlastAttempts(down, 5);
  expect(valuesOf(await world.api.result(id))).toEqual(Array(5).fill(undefined));
  down.end();
  expect(valuesOf(await world.api.finish(id))).toEqual(Array(5).fill(expect.any(Number)));
});

test('a key that is refused for a moment does not undo an extension', async () => {
  const { findall_id: id } = await world.api.run(anvilRun());
  const down = outage(after(0), errorReply(401, 'Incorrect API key.'));
  await world.api.post(`${RUNS}/${id}/extend`, { additional_match_limit: 3 });
  expect((await waitingOf(id)).waiting.reason).toContain('OPENAI_API_KEY');
  down.end();
  expect(matchesOf(await world.api.finish(id))).toHaveLength(8);
});

test('a model that has never answered fails the run, which can be resumed', async () => {
  const down = outage(after(0));
  const { run, findall_id: id } = await world.api.run(anvilRun());
  expect(run).toMatchObject({ status: { status: 'failed' }, waiting: null });
  down.end();
  expect(await resume(id)).toMatchObject({ status: { status: 'running', termination_reason: null }, error: null });
  expect(matchesOf(await world.api.finish(id))).toHaveLength(5);
});

test('a model that fails for one candidate alone holds no one up, and a resume judges that one again', async () => {
  const down = outage((call) => call.name === 'answer' && lineOf(call, 'Entity') === ANVIL_MAKERS[0].name);
  const first = await world.api.run(
    anvilRun({ match_limit: 50, candidate_list: ANVIL_MAKERS.slice(0, 3).map(({ name, url }) => ({ name, url })) }),
  );
  expect(first.run).toMatchObject({ status: { status: 'completed' }, warnings: [{ type: 'candidates_discarded' }] });
  expect(matchesOf(first)).toHaveLength(2);
  down.end();

  await resume(first.findall_id);
  const second = await world.api.finish(first.findall_id);
  expect(second.run).toMatchObject({ warnings: [], condition_stats: [{ met: 3 }] });
  expect([matchesOf(second).length, down.answered.length]).toEqual([3, 4]);
  expect(await world.api.refusal('POST', `${RUNS}/${first.findall_id}/resume`)).toMatch(/^409 .*nothing to try again/);
});

test('a cell whose lookup failed is filled by a resume, and no other is looked up again', async () => {
  const first = await world.api.run(anvilRun());
  const id = first.findall_id;
  const down = outage((call) => lineOf(call, 'Entity') === first.matched_candidates[0].name);
  await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
  const gappy = await world.api.finish(id);
  expect([valuesOf(gappy)[0], gappy.run.warnings]).toMatchObject([null, [{ type: 'enrichment_failed' }]]);
  down.end();

  await resume(id);
  const whole = await world.api.finish(id);
  expect([valuesOf(whole), whole.run.warnings, down.answered.length]).toEqual([
    Array(5).fill(expect.any(Number)),
    [],
    5,
  ]);
});

test('a run waits for search, and does not pay again for the verdict that led to the search', async () => {
  web.company('osprey', 'Osprey Tools', 'things');
  web.sites.pages.set('news/', '<title>News</title><p>Osprey Tools manufactures anvils.</p>');
  web.find = (query) => (query.startsWith('Osprey') ? ['news/'] : []);
  const first = await web.run({
    match_limit: 5,
    candidate_list: [{ name: 'Zeta' }, { name: 'Osprey Tools', url: web.url('osprey/') }],
  });
  expect(namesOf(first.matched_candidates)).toEqual(['Osprey Tools']);

  const asked = outage(() => false);
  web.search.requests.length = 0;
  web.fail = { status: 502, body: 'Bad gateway' };
  await world.api.post(`${RUNS}/${first.findall_id}/enrich`, { output_schema: EMPLOYEES });
  expect((await waitingOf(first.findall_id)).waiting.reason).toContain('SearXNG');
  const attempts = 'SELECT FROM steps JOIN step_answers ON step_id = id WHERE run_id = $1 AND attempts >= 2';
  await until(async () => (await queryWorld(world, attempts, [first.findall_id])).length);
  web.sites.pages.set('staff/', '<title>Trade news</title><p>Osprey Tools has 12 employees.</p>');
  web.find = () => ['staff/'];
  web.fail = undefined;

  const result = await world.api.finish(first.findall_id);
  expect([result.run.warnings, asked.answered.length]).toEqual([[], new Set(asked.answered).size]);
  expect(asked.answered.at(-1)).toContain('has 12 employees');
});

test('a run that failed because every judgement was refused is not resumed into an empty success', async () => {
  const refusing = outage(after(1), errorReply(400, 'No.', { code: 'content_filter' }));
  const candidate_list = ANVIL_MAKERS.slice(0, 3).map(({ name, url }) => ({ name, url }));
  const { findall_id: id, run } = await world.api.run(anvilRun({ candidate_list }));
  expect(run.status.status).toBe('failed');
  refusing.end();
  await resume(id);
  expect(matchesOf(await world.api.finish(id))).toHaveLength(3);
});

test('an answer that made a run fail is not given to it again', async () => {
  world.answer = () => ({ entity_type: 'companies', match_conditions: [] });
  const { findall_id: id, run } = await world.api.run({ objective: anvilRun().objective, review: true });
  expect(run.error.message).toContain('no condition');
  world.answer = readingModel;
  await resume(id);
  await until(async () => (await world.api.get(`${RUNS}/${id}`)).status.status !== 'running');
  expect((await world.api.get(`${RUNS}/${id}`)).status.status).toBe('action_required');
});

test('a task waits too', async () => {
  const down = outage(after(1));
  const { run_id } = await world.api.post(TASKS, staffTask());
  await outlastAttempts(down, 1);
  expect(await world.api.get(`${TASKS}/${run_id}`)).toMatchObject({
    status: 'running',
    waiting: { reason: expect.any(String) },
  });
  down.end();
  expect((await world.api.get(`${TASKS}/${run_id}/result`)).output.content).toEqual({ employees: 10 });
});

describe('with a short wait', () => {
  let api;
  beforeAll(async () => {
    const server = await world.serve({ MUSTER_OUTAGE_WAIT_SECONDS: '1', MUSTER_MODEL_TIMEOUT_SECONDS: '1' });
    await world.server.stop();
    api = new Api(server.url, KEY);
  });

  test('a hung model shows as an outage, the run fails when the wait is over, and a resume finishes it', async () => {
    const down = outage(after(3), new Promise(() => undefined));
    const id = await api.create(anvilRun());
    expect((await waitingOf(id, api)).waiting.reason).toContain('took too long');
    const { run, candidates } = await api.finish(id);
    expect(run).toMatchObject({
      status: { status: 'failed', metrics: { matched_candidates_count: 2 } },
      waiting: null,
    });
    expect(candidates.filter(({ match_status }) => match_status === 'discarded')).toEqual([]);
    expect(await api.refusal('POST', `${RUNS}/${id}/extend`, { additional_match_limit: 1 })).toMatch(/^422 .*resume/);
    down.end();

    await api.post(`${RUNS}/${id}/resume`);
    expect([matchesOf(await api.finish(id)).length, down.answered.length]).toEqual([5, 6]);
  });

  test('a failed task is resumed at the step where it stopped, and a finished one is not', async () => {
    const down = outage(after(1));
    const { run_id } = await api.post(TASKS, staffTask());
    const path = `${TASKS}/${run_id}`;
    expect(await api.refusal('GET', `${path}/result`)).toMatch(/^404 .*Overloaded/);
    down.end();
    await api.post(`${path}/resume`);
    expect([(await api.get(`${path}/result`)).output.content, down.answered.length]).toEqual([{ employees: 10 }, 2]);
    expect(await api.refusal('POST', `${path}/resume`)).toMatch(/^409 .*has its answer/);
  });
});
