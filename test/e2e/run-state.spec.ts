import { Database } from '#platform';
import { KnownIndex } from '../../libs/findall/src/discovery/known-index.js';
import { recount } from '../../libs/findall/src/run/recount.js';
import { errorReply } from '../stand-ins/model-server.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { matchesOf, namesOf, RUNS, statusesOf } from '../support/api.js';
import { queryWorld, withWorldUrl } from '../support/database.js';
import { anvilRun, ANVILS, EMPLOYEES, MAKERS, NORWAY } from '../support/makers.js';
import { until } from '../support/until.js';
import { useWeb } from '../support/web.js';
import { deferred, holdAfter } from '../support/world.js';

const { web, world } = useWeb('postgres');

const sql = (text, ...values) => queryWorld(world, text, values.length > 0 ? values : undefined);
const resume = (id) => world.api.post(`${RUNS}/${id}/resume`);

function withPrisma(use) {
  return withWorldUrl(world, (url) => {
    const db = new Database(url);
    return use(db).finally(() => db.$disconnect());
  });
}

describe('a resume', () => {
  test('finishes a cancelled run, even one that was enriched meanwhile, and judges no one twice', async () => {
    const { held, release } = holdAfter(world, 2);
    const id = await world.api.create(anvilRun());
    await held;
    await until(async () => matchesOf(await world.api.result(id)).length === 2);
    await world.api.post(`${RUNS}/${id}/cancel`);
    await world.api.finish(id);
    release();
    await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
    expect((await world.api.finish(id)).run.status.status).toBe('cancelled');

    const headers = { 'idempotency-key': 'once' };
    for (let sent = 0; sent < 2; sent++)
      expect((await world.api.send('POST', `${RUNS}/${id}/resume`, undefined, headers)).status).toBe(200);
    const result = await world.api.finish(id);
    expect(result.run).toMatchObject({ status: { termination_reason: 'match_limit_met' }, usage: { model_calls: 11 } });
    expect(matchesOf(result).map(({ output }) => output.employees.value)).toEqual(Array(5).fill(expect.any(Number)));
  });

  test('gives a run that timed out its time anew', async () => {
    const { held, release } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    await held;
    await sql('UPDATE runs SET deadline = now() WHERE id = $1', id);
    expect((await world.api.finish(id)).run.status.termination_reason).toBe('timeout');
    release();
    await resume(id);
    expect(matchesOf(await world.api.finish(id))).toHaveLength(5);
  });

  test('gives a run that gave up its patience anew', async () => {
    const name = (n) => `Q${[...String(n)].map((digit) => 'bdfgkmprtz'[digit] + 'a').join('')}`;
    const documents = Array.from({ length: 250 }, (_, n) => ({
      name: name(n),
      text: `${name(n)} manufactures kayaks.`,
    }));
    await world.api.post('/v1beta/collections/kayaks/documents', { documents });
    const first = await world.api.run(anvilRun({ generator: 'base', sources: ['kayaks'] }));
    const judged = ({ run }) => run.condition_stats[0].unknown + run.condition_stats[0].not_met;
    expect(first.run.status.termination_reason).toBe('low_match_rate');
    await resume(first.findall_id);
    expect(judged(await world.api.finish(first.findall_id))).toBeGreaterThanOrEqual(judged(first) + 50);
  });

  test('puts a run that was cancelled in review before its user again', async () => {
    const id = await world.api.create(anvilRun({ review: true }));
    await world.api.until(id, (event) => statusesOf([event])[0] === 'action_required');
    await world.api.post(`${RUNS}/${id}/cancel`);
    await resume(id);
    await until(async () => (await world.api.get(`${RUNS}/${id}`)).status.status === 'action_required');
    await world.api.post(`${RUNS}/${id}/confirm`, {});
    expect(matchesOf(await world.api.finish(id))).toHaveLength(5);
  });

  test('reads the pages and makes the searches that failed', async () => {
    web.results('directory/');
    web.sites.pages.set('directory/', (response) => response.writeHead(503).end());
    const { run, findall_id: id } = await web.run({ generator: 'base' });
    expect(run.error.message).toContain('None of the pages');
    web.list('directory/', [web.company('osprey', 'Osprey Tools'), web.company('raven', 'Raven Steel')]);
    await resume(id);
    expect(namesOf((await world.api.finish(id)).matched_candidates)).toEqual(['Osprey Tools', 'Raven Steel']);
  });
});

test('findings say who made them, conditions of one meaning share a hash, and the counts follow from the rows', async () => {
  const input = { match_conditions: [ANVILS, NORWAY], enrichments: [{ output_schema: EMPLOYEES, processor: 'pro' }] };
  const { findall_id: id } = await world.api.run(anvilRun(input));
  const renamed = await world.api.run(
    anvilRun({ match_conditions: [{ name: 'x', description: ` ${ANVILS.description}` }] }),
  );
  const hashes = await sql('SELECT hash FROM conditions WHERE run_id = ANY($1) ORDER BY name', [
    id,
    renamed.findall_id,
  ]);
  expect(hashes.map(({ hash }) => hash === hashes[0].hash)).toEqual([true, false, true]);
  const authors = `SELECT DISTINCT field, author, model FROM findings JOIN candidates c ON c.id = candidate_id WHERE run_id = $1 ORDER BY 1`;
  expect((await sql(authors, id)).map(Object.values).map(String)).toEqual([
    'anvils,model,medium',
    'employees,model,large',
    'norway,model,medium',
  ]);
  await withPrisma(async (db) => {
    const counts = await recount(db, id);
    expect(counts.matched).toBe(5);
    expect(await db.findAllRun.findUnique({ where: { runId: id } })).toMatchObject(counts);
  });
});

describe('a result that cannot be stored', () => {
  /** Fails the statement with this error until the function that it gives is called. A sequence counts, as it outlives a rollback. */
  async function failing(statement, error) {
    await sql(`
      CREATE SEQUENCE refusals;
      CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM nextval('refusals'); RAISE ${error}; END $$;
      CREATE TRIGGER refuse BEFORE ${statement} EXECUTE FUNCTION refuse()`);
    return async (times) => {
      await until(async () => (await sql('SELECT FROM refusals WHERE last_value >= $1', times)).length);
      await sql('DROP FUNCTION refuse CASCADE; DROP SEQUENCE refusals');
    };
  }

  test.each([
    ['a full disk', 'UPDATE ON runs', 'disk_full'],
    ['a fault in storing it', 'INSERT ON findings', 'check_violation'],
  ])('because of %s is paid for once, and billed', async (_cause, statement, error) => {
    const { held, release } = holdAfter(world, 0);
    const id = await world.api.create(anvilRun());
    await held;
    const mendAfter = await failing(statement, error);
    release();
    await mendAfter(15);
    const result = await world.api.finish(id);
    expect([matchesOf(result).length, result.run.usage.model_calls, world.model.requests.length]).toEqual([5, 6, 6]);
  });
});

test('a change that waited for the lock sees what was committed meanwhile', async () => {
  const { findall_id: id } = await world.api.run(anvilRun());
  await withPrisma(async (db) => {
    const { reply } = await db.$transaction(async (tx) => {
      await tx.run.update({ where: { id }, data: { modifiedAt: new Date() } });
      await tx.condition.updateMany({ where: { runId: id }, data: { name: 'renamed' } });
      const reply = world.api.post(`${RUNS}/${id}/budget`, {});
      await until(async () => (await db.$queryRaw`SELECT 1 FROM pg_locks WHERE NOT granted`).length);
      return { reply };
    });
    expect((await reply).condition_stats).toMatchObject([{ name: 'renamed', met: 5 }]);
  });
});

test('warnings of one type leave room for another', async () => {
  const unknown = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`field_${n}`, n]));
  const exclude_list = MAKERS.slice(0, 40).map(({ name, url }) => ({ name, url }));
  world.answer = (call) =>
    call.name === 'answer' ? errorReply(400, 'No.', { code: 'content_filter' }) : readingModel(call);
  const { run } = await world.api.run(
    anvilRun({ ...unknown, exclude_list, candidate_list: [...exclude_list, { name: MAKERS[42].name }] }),
  );
  expect(Object.fromEntries(run.warnings.map(({ type, count = 1 }) => [type, count]))).toEqual({
    unknown_field: 20,
    candidate_skipped: 40,
    candidates_discarded: 1,
  });
});

describe('a prospect', () => {
  const harvesting = (entitiesOn) => (call) =>
    call.name === 'harvest'
      ? { entities: entitiesOn(call).map((one) => ({ url: null, description: null, fits: [1], ...one })) }
      : readingModel(call);

  test('of one name and thirty sites becomes thirty candidates', async () => {
    const sites = Array.from({ length: 30 }, (_, n) => `https://site-${'abcdefghij'[n % 10]}${n}.test/`);
    web.list(
      'directory/',
      sites.map((site) => `Summit Forge, ${site}`),
    );
    web.results('directory/');
    world.answer = harvesting(() => sites.map((url) => ({ name: 'Summit Forge', url })));
    const policy = { include_domains: [], exclude_domains: sites.map((site) => new URL(site).host) };
    const { candidates } = await web.run({ generator: 'base', source_policy: policy });
    expect(candidates.map(({ url }) => url).sort()).toEqual(sites.toSorted());
  });

  test('that is named again keeps its place', async () => {
    const names = ['Osprey Tools', 'Petrel Boats', 'Quail Metals', 'Raven Steel'];
    web.list('directory/', names, `<a rel="next" href="${web.url('directory/2')}">Next</a>`);
    web.list('directory/2', [names[0], 'Swift Iron'], `<a rel="next" href="${web.url('directory/3')}">Next</a>`);
    const third = deferred();
    web.sites.pages.set('directory/3', third.resolve);
    web.results('directory/');
    world.answer = harvesting((call) =>
      [...names, 'Swift Iron'].filter((name) => call.input.includes(name)).map((name) => ({ name })),
    );
    const id = await world.api.create(anvilRun({ sources: ['web'], generator: 'base' }));
    const response = await third.promise;
    const line = await sql(
      `SELECT min(name) AS name FROM steps s JOIN mentions ON prospect_id::text = input ->> 'prospectId'
       WHERE s.run_id = $1 GROUP BY s.id ORDER BY s.id`,
      id,
    );
    response.writeHead(404).end();
    expect(line.map(({ name }) => name)).toEqual([...names, 'Swift Iron']);
    expect((await world.api.finish(id)).candidates).toHaveLength(5);
  });
});

test("a run's index of known entities is built outside transactions, and keeps nothing of one that fails", async () => {
  const exclude_list = Array.from({ length: 2_500 }, (_, n) => ({ name: `Other ${n}`, url: `other-${n}.test` }));
  const { findall_id: id, candidates } = await world.api.run(anvilRun({ exclude_list }));
  await withPrisma(async (db) => {
    const index = new KnownIndex({ id, entityType: 'companies' });
    await index.catchUp(db);
    const late = { name: 'Latecomer', url: 'https://latecomer.test/' };
    const read = [];
    const failed = db.$transaction(async (tx) => {
      await tx.mention.create({ data: { ...late, runId: id, candidateId: candidates[0].candidate_id, own: false } });
      const findMany = (query) => tx.mention.findMany(query).then((rows) => (read.push(...rows), rows));
      const known = await index.within({ tx: { mention: { findMany } } });
      const found = [late, candidates[1], exclude_list.at(-1)].map((entity) => known.find(entity)?.candidateId);
      throw Object.assign(new Error('Undone'), { found });
    });
    await expect(failed).rejects.toMatchObject({
      found: [candidates[0].candidate_id, candidates[1].candidate_id, null],
    });
    expect([namesOf(read), index.find(late)]).toEqual([['Latecomer'], undefined]);
  });
});

test.each([
  ['extend', { additional_match_limit: 1 }],
  ['enrich', { output_schema: EMPLOYEES }],
  ['cancel', undefined],
  ['budget', {}],
  ['resume', undefined],
])('a call to %s that a delete overtakes gets 404', async (route, body) => {
  const { findall_id: id } = await world.api.run(anvilRun());
  await withPrisma(async (db) => {
    const { reply } = await db.$transaction(async (tx) => {
      await tx.run.delete({ where: { id } });
      const reply = world.api.refusal('POST', `${RUNS}/${id}/${route}`, body);
      await until(async () => (await db.$queryRaw`SELECT 1 FROM pg_locks WHERE NOT granted`).length);
      return { reply };
    });
    expect(await reply).toMatch(/^404/);
  });
});
