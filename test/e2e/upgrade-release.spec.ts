import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Webhook } from 'standardwebhooks';
import { startEmbeddedPostgres } from '#embedded';
import { readRelease, type Release, storeRelease } from '../fixtures/release-60831e4.js';
import { startModelServer } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { startSearchServer } from '../stand-ins/search-server.js';
import { startSites } from '../stand-ins/sites.js';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { Api, matchesOf, MONITORS, namesOf, RUNS } from '../support/api.js';
import { KEY, scratchFolder, serve, WEBHOOK_SECRET } from '../support/muster.js';
import { TASKS } from '../support/tasks.js';
import { until } from '../support/until.js';

/** The fixture's collection: these make anvils and have 10, 11, … employees. Two more do not. */
const SMITHS = [
  'Alder Forge',
  'Birch Works',
  'Cedar Craft',
  'Dune Mill',
  'Ember Yard',
  'Fjord Foundry',
  'Granite Iron',
];
const OTHERS = ['Heather Boats', 'Iris Tents'];
const ODD_TEXT = String.raw`Say "it's hot" \u0000 \ud83d 😀 C:\users`;

const ENDED = ['finished', 'listed', 'capped', 'cancelledThenCapped', 'cancelled', 'failed', 'notLookedUp'];

const folder = scratchFolder();
const stops: (() => unknown)[] = [folder.remove];
let release: Release, api: Api, ids, env, model, receiver;

const pathOf = (role) => `${RUNS}/${ids[role]}`;
const eventsOf = (role) =>
  release.tables.events
    .filter(({ run_id }) => run_id === ids[role])
    .sort((a, b) => a.number - b.number)
    .map(({ json }) => JSON.parse(json));
const staffOf = (result) =>
  Object.fromEntries(matchesOf(result).map(({ name, output }) => [name, output.employees?.value]));
const staff = (names) => Object.fromEntries(names.map((name) => [name, 10 + SMITHS.indexOf(name)]));
const askedAbout = () =>
  model.requests.flatMap((call) => (call.name === 'answer' ? lineOf(call, 'Entity') : [])).sort();

/** Posts to a run, and gives its result once it has ended again. The model's list then holds just this work. */
async function carryOn(role, action, body = {}) {
  model.requests.length = 0;
  await api.post(`${pathOf(role)}/${action}`, body);
  return api.finish(ids[role]);
}

beforeAll(async () => {
  const [postgres, sites] = [await startEmbeddedPostgres(folder.path), await startSites()];
  receiver = await startReceiver();
  release = readRelease(new URL(sites.url('any/')).port, receiver.url);
  ids = release.notes.ids;
  for (const [name, page] of Object.entries<string>(release.pages)) sites.pages.set(name, page);
  const search = await startSearchServer({
    provider: 'searxng',
    find: (query) =>
      Object.entries<string[]>(release.notes.results)
        .flatMap(([start, pages]) => (query.startsWith(start) ? pages : []))
        .map((page) => ({ url: sites.url(page), title: page, snippet: '' })),
  });
  // The rules would take the odd text for a part of the condition. Should it come back altered, they still do.
  model = await startModelServer({
    answer: (call) => readingModel({ ...call, input: call.input.replaceAll(` (${ODD_TEXT})`, '') }),
  });
  stops.push(postgres.stop, sites.close, receiver.close, search.close, model.close);
  await storeRelease(release, postgres.url, join(folder.path, 'migrations'));

  env = {
    ...search.env,
    MUSTER_DATA_DIR: folder.path,
    MUSTER_ALLOW_HOSTS: '127.0.0.1',
    OPENAI_BASE_URL: model.url,
    MUSTER_MODEL: 'stand-in',
    MUSTER_PRICES: JSON.stringify({ models: { 'stand-in': { input: 5, output: 50 } }, searches: { searxng: 10 } }),
  };
  const server = await serve(env, '--role', 'api');
  stops.push(server.stop);
  api = new Api(server.url, KEY);
});

afterAll(async () => {
  for (const stop of stops.reverse()) await stop();
});

describe('before a worker starts', () => {
  const replies = (isWanted: (path: string) => boolean) =>
    Object.entries(release.replies).filter(([path]) => isWanted(path));

  test('every run and task reads as it did', async () => {
    const wanted = replies((path) => !path.startsWith(MONITORS) && !path.includes('/export'));
    expect(wanted).toHaveLength(32);
    for (const [path, reply] of wanted) expect({ [path]: await api.get(path) }).toMatchObject({ [path]: reply });
  });

  test('the monitor and its history read as they did', async () => {
    const path = `${MONITORS}/${ids.monitor}`;
    // These follow from the clock.
    const { next_runs } = release.replies[path];
    expect(await api.get(path)).toMatchObject({
      ...release.replies[path],
      next_runs: next_runs.map(() => expect.any(String)),
    });
    for (const part of ['/runs', '/runs/1', '/results'])
      expect(await api.get(path + part)).toMatchObject(release.replies[path + part]);
  });

  test('exports have the cells that they had', async () => {
    const rowsIn = (csv) => parse(csv, { columns: true, bom: true });
    const wanted = replies((path) => path.includes('/export'));
    expect(wanted).toHaveLength(4);
    for (const [path, csv] of wanted)
      expect(rowsIn(await (await api.send('GET', path)).text())).toMatchObject(rowsIn(csv));
  });

  test.each(ENDED)('the stream of the %s run is as it was', async (role) => {
    expect(await api.events(ids[role])).toEqual(eventsOf(role));
  });

  test('a create that is repeated with its key gets its first reply', async () => {
    // The record holds a digest of the request, so this one names no address that had to be rewritten.
    const { request, reply } = release.notes.created;
    expect(await (await api.send('POST', RUNS, request, { 'idempotency-key': 'once' })).json()).toEqual(reply);
  });
});

describe('with a worker', () => {
  let worker;
  beforeAll(async () => {
    worker = await serve(env, '--role', 'worker');
    stops.push(worker.stop);
  });

  // These come first because a new worker waits a few seconds before it takes over the claims that the others need.
  test.each(['inReview', 'undrafted'])('the %s run can be confirmed', async (role) => {
    await api.until(ids[role], ({ data }) => data.status?.status === 'action_required');
    expect(namesOf((await carryOn(role, 'confirm')).matched_candidates)).toEqual(SMITHS);
  });

  test('extending a listed run reaches the rest of its list', async () => {
    const result = await carryOn('listed', 'extend', { additional_match_limit: 10 });
    expect([namesOf(result.matched_candidates), result.candidates.length]).toEqual([SMITHS, 17]);
  });

  test('a run that was judging and enriching finishes, and keeps its events and its exclusion', async () => {
    const result = await api.finish(ids.unfinished);
    expect(result.run.status).toMatchObject({
      termination_reason: 'candidates_exhausted',
      metrics: { generated_candidates_count: 8, matched_candidates_count: 6 },
    });
    expect(result.run.condition_stats).toMatchObject([{ name: 'anvils', met: 6, not_met: 2 }]);
    expect(staffOf(result)).toEqual(staff(SMITHS.slice(0, 6)));
    const [before, events] = [eventsOf('unfinished'), await api.events(ids.unfinished)];
    expect(events.slice(0, before.length)).toEqual(before);
    for (const type of ['findall.candidate.matched', 'findall.candidate.enriched'])
      expect(events.filter((event) => event.type === type)).toHaveLength(6);
  });

  test('tasks that were gathering and answering finish', async () => {
    const answerOf = async (role) => (await api.get(`${TASKS}/${ids[role]}/result`)).output.content;
    expect(await answerOf('answeringTask')).toEqual({ employees: 11 });
    expect(await answerOf('gatheringTask')).toEqual({ employees: 12 });
  });

  test("the monitor's open run finishes, and its next reports only what is new", async () => {
    const path = `${MONITORS}/${ids.monitor}`;
    await api.finish(ids.monitorsOpen);
    const open = await api.get(`${path}/runs/2`);
    expect([open.status, namesOf(open.new), open.changed]).toEqual(['completed', ['Dent', 'Edge'], []]);

    const documents = [{ name: 'Fold', url: 'https://fold.test/', text: 'Fold manufactures anvils.' }];
    await api.post('/v1beta/collections/growing/documents', { documents });
    await api.finish((await api.post(`${path}/trigger`)).findall_id);
    const next = await api.get(`${path}/runs/3`);
    expect([next.status, namesOf(next.new), next.changed]).toEqual(['completed', ['Fold'], []]);
  });

  test('a web run finishes, and when extended reaches each prospect, page and search that was waiting', async () => {
    expect((await api.finish(ids.web)).matched_candidates).toHaveLength(5);
    const result = await carryOn('web', 'extend', { additional_match_limit: 45 });
    expect(result.run.status.termination_reason).toBe('candidates_exhausted');
    const wanted = {
      candidates: ['Osprey Tools', 'Quail Metals', 'Heron Iron', 'Plover Smiths', 'Dunlin Forge', 'Egret Works'],
      linked: ['Finch Foundry', 'Ibis Hammers', 'Jackdaw Mill', 'Kestrel Craft'],
      bare: ['Petrel Boats', 'Merlin Bellows'],
      restOfThePage: ['Nightjar Tongs', 'Oriole Vices'],
      nextPage: ['Puffin Rivets', 'Redwing Nails'],
      searches: ['Shrike Ingots', 'Tern Presses', 'Vireo Stamps'],
    };
    expect(namesOf(result.matched_candidates)).toEqual(Object.values(wanted).flat().sort());
    expect(result.candidates).toHaveLength(23);
  });

  test('extending a finished run publishes its held matches, and pays only to enrich them', async () => {
    const result = await carryOn('finished', 'extend', { additional_match_limit: 2 });
    expect(staffOf(result)).toEqual(staff(SMITHS));
    expect(askedAbout()).toEqual(SMITHS.slice(5));
    expect(matchesOf(result).find(({ name }) => name === SMITHS[0]).output.motto.value).toBe(ODD_TEXT);
  });

  test('a capped run goes on with a new budget, and judges no one again', async () => {
    const result = await carryOn('capped', 'budget', { max_cost_usd: 5 });
    expect([namesOf(result.matched_candidates), result.run.warnings]).toEqual([SMITHS, []]);
    expect(askedAbout()).toEqual([...SMITHS.slice(2), ...OTHERS]);
  });

  test('a new budget finishes the enrichment of a cancelled run, and not its search', async () => {
    const result = await carryOn('cancelledThenCapped', 'budget', { max_cost_usd: null });
    expect(result.run.status.termination_reason).toBe('user_cancelled');
    expect([staffOf(result), askedAbout()]).toEqual([staff(SMITHS.slice(0, 2)), [SMITHS[1]]]);
  });

  test('a cancelled run can be resumed, and judges no one again', async () => {
    expect(namesOf((await carryOn('cancelled', 'resume')).matched_candidates)).toEqual(SMITHS);
    expect(askedAbout()).toEqual([...SMITHS.slice(2), ...OTHERS]);
  });

  test('a failed run can be resumed, and judges those whom an outage had discarded', async () => {
    const { run, matched_candidates } = await carryOn('failed', 'resume');
    expect(run).toMatchObject({ status: { termination_reason: 'candidates_exhausted' }, error: null });
    expect([namesOf(matched_candidates), askedAbout()]).toEqual([SMITHS, [...SMITHS.slice(1), ...OTHERS]]);
  });

  test('resuming fills just the cell that an outage had left empty', async () => {
    const result = await carryOn('notLookedUp', 'resume');
    expect([staffOf(result), askedAbout()]).toEqual([staff(SMITHS.slice(0, 2)), [SMITHS[1]]]);
  });

  test('pending webhooks arrive as they were written, signed with the old secret, and so do later ones', async () => {
    const pending = release.tables.deliveries.filter(({ status }) => status === 'pending');
    expect(pending).toHaveLength(4);
    const sent = () => receiver.received.map(({ body, headers }) => new Webhook(WEBHOOK_SECRET).verify(body, headers));
    await until(() => pending.every(({ body }) => receiver.received.some((one) => one.body === body)));
    await until(() =>
      sent().some(({ type, data }) => type === 'findall.run.completed' && data.findall_id === ids.unfinished),
    );
    expect(sent()).toEqual(expect.arrayContaining(pending.map(({ body }) => JSON.parse(body))));
  });

  test('no error was logged', () => expect(worker.output.stderr).not.toContain('"level":50'));
});
