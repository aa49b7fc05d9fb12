import { once } from 'node:events';
import { errorReply } from '../stand-ins/model-server.js';
import { lineOf, readingModel } from '../stand-ins/reading-model.js';
import { matchesOf, namesOf, RUNS, statusesOf } from '../support/api.js';
import { ANVIL_MAKERS, ANVILS, anvilRun, EMPLOYEES, NORWAY, NORWEGIAN_ANVIL_MAKERS } from '../support/makers.js';
import { holdAfter, onBothQueues, useWorld } from '../support/world.js';

onBothQueues("A run's life", (queue) => {
  const world = useWorld(queue);
  const judged = () =>
    world.model.requests.filter(({ name }) => name === 'answer').map((call) => lineOf(call, 'Entity'));
  const refusal = async (path, body?) => {
    const response = await world.api.send('POST', `${RUNS}/${path}`, body);
    return `${response.status} ${(await response.json()).error?.message}`;
  };

  test('finds every match, with one call a candidate and excerpts that are in the stored source', async () => {
    const result = await world.api.run(anvilRun({ match_conditions: [ANVILS, NORWAY], match_limit: 50 }));
    expect(result.run.status).toEqual({
      status: 'completed',
      is_active: false,
      termination_reason: 'candidates_exhausted',
      metrics: { generated_candidates_count: 60, matched_candidates_count: 10 },
    });
    expect(namesOf(result.matched_candidates)).toEqual(namesOf(NORWEGIAN_ANVIL_MAKERS));
    expect(judged()).toHaveLength(60);
    expect(result.run).toMatchObject({ judge: 'medium', usage: { model_calls: world.model.requests.length } });

    for (const { url, output, basis } of matchesOf(result)) {
      expect(output.norway).toEqual({
        type: 'match_condition',
        value: expect.any(String),
        is_matched: true,
        verdict: 'met',
      });
      expect(basis.map(({ field }) => field)).toEqual(['anvils', 'norway']);
      for (const { citations } of basis) {
        const source = await world.api.get(`/v1beta/sources/${citations[0].source_id}`);
        expect([citations[0].url, source.text]).toEqual([url, expect.stringContaining(citations[0].excerpts[0])]);
      }
    }
  });

  test('a model that invents quotes produces no match', async () => {
    const quotes = [{ passage: 1, text: 'is a leading maker of zeppelins' }];
    const q1 = {
      quotes,
      reasoning: 'Says so.',
      value: 'zeppelins',
      verdict: 'met',
      confidence: 'high',
      look_for: null,
    };
    world.answer = (call) => (call.name === 'answer' ? { q1 } : readingModel(call));
    const { run, candidates } = await world.api.run(anvilRun());
    expect(run.status.metrics).toEqual({ generated_candidates_count: 60, matched_candidates_count: 0 });
    expect(candidates[0]).toMatchObject({
      output: { anvils: { verdict: 'unknown', value: null } },
      basis: [{ citations: [] }],
    });
  });

  test('a run gives up with low_match_rate long before its documents run out', async () => {
    const documents = Array.from({ length: 400 }, (_, n) => ({ name: `Baker ${n}`, text: 'It bakes bread.' }));
    await world.api.post('/v1beta/collections/_bakers/documents', { documents });
    const { run } = await world.api.run(anvilRun({ generator: 'base', sources: ['_bakers'] }));
    expect(run.status).toMatchObject({ status: 'completed', termination_reason: 'low_match_rate' });
    expect(judged().length).toBeLessThan(120);
  });

  test('extend keeps the verdicts that came too late, and judges nothing twice', async () => {
    // With a low pass rate so far, more candidates are judged at once than the limit has room for.
    const id = await world.api.create(
      anvilRun({ match_conditions: [{ name: 'young', description: 'Company must be founded after 1920.' }] }),
    );
    expect(matchesOf(await world.api.finish(id))).toHaveLength(5);
    for (const total of [6, 25]) {
      const { match_limit } = await world.api.get(`${RUNS}/${id}/schema`);
      await world.api.post(`${RUNS}/${id}/extend`, { additional_match_limit: total - match_limit });
      expect(matchesOf(await world.api.finish(id))).toHaveLength(total);
    }
    expect(await refusal(`${id}/extend`, { additional_match_limit: 976 })).toMatch(/^422 .*at most 975/);
    await world.api.post(`${RUNS}/${id}/extend`, { additional_match_limit: 975 });
    expect(matchesOf(await world.api.finish(id))).toHaveLength(49);
    expect([judged().length, new Set(judged()).size]).toEqual([60, 60]);
    expect(await refusal(`${id}/extend`, { additional_match_limit: 1 })).toMatch(/^422 .*candidates_exhausted/);
  });

  test('cancel aborts the calls in flight and keeps partial results, which can still be enriched', async () => {
    const { held } = holdAfter(world, 3);
    const id = await world.api.create(anvilRun({ match_limit: 10 }));
    const hungUp = once((await held).signal, 'abort');
    let matches = 0;
    await world.api.until(id, ({ type }) => type === 'findall.candidate.matched' && ++matches === 3);

    expect(await world.api.post(`${RUNS}/${id}/cancel`, '')).toMatchObject({ status: { status: 'cancelling' } });
    await hungUp;
    expect(statusesOf(await world.api.events(id))).toEqual(['queued', 'running', 'cancelling', 'cancelled']);
    const again = await world.api.send('POST', `${RUNS}/${id}/cancel`);
    expect([again.status, again.headers.get('x-should-retry')]).toEqual([409, 'false']);

    world.answer = readingModel;
    await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
    const result = await world.api.finish(id);
    expect(result.run.status).toMatchObject({ status: 'cancelled', termination_reason: 'user_cancelled' });
    expect(matchesOf(result).map(({ output }) => typeof output.employees.value)).toEqual(Array(3).fill('number'));
  });

  test('an enrichment reopens a finished run, and covers present and future matches', async () => {
    const { findall_id: id, last_event_id } = await world.api.run(anvilRun());
    const { release } = holdAfter(world, 0);
    const properties = { employees: { type: 'integer' }, revenue: { type: 'number' }, constructor: { type: 'string' } };
    const enrichment = { output_schema: { type: 'json', json_schema: { type: 'object', properties } } };
    await world.api.post(`${RUNS}/${id}/enrich`, enrichment);
    expect((await world.api.get(`${RUNS}/${id}`)).status).toMatchObject({ is_active: true, termination_reason: null });
    release();
    const events = await world.api.events(id, last_event_id);
    expect(events.map(({ type }) => type.replace(/.*\./, ''))).toEqual([
      'status',
      'updated',
      ...Array(5).fill('enriched'),
      'status',
    ]);

    expect((await world.api.post(`${RUNS}/${id}/enrich`, enrichment)).enrichments).toHaveLength(1);
    expect(await refusal(`${id}/enrich`, { name: 'anvils' })).toMatch(/^422 .*"anvils" is already/);
    await world.api.post(`${RUNS}/${id}/extend`, { additional_match_limit: 2 });
    const matches = matchesOf(await world.api.finish(id));
    expect(matches).toHaveLength(7);
    for (const { output, basis } of matches) {
      expect(Object.keys(output)).toEqual(['anvils', 'employees', 'revenue', 'constructor']);
      expect(output.revenue).toEqual({ type: 'enrichment', value: null });
      expect(basis[1].citations[0].excerpts).toEqual([`Employees: ${output.employees.value}`]);
    }
  });

  test('an outage is retried and never becomes a verdict', async () => {
    let failures = 20;
    world.answer = (call) =>
      call.name === 'answer' && failures-- > 0
        ? errorReply(503, 'Overloaded.', {}, { 'retry-after-ms': '1' })
        : readingModel(call);
    const { candidates } = await world.api.run(anvilRun());
    expect(failures).toBeLessThan(0);
    expect(candidates.slice(0, 5).map(({ match_status }) => match_status)).toEqual(Array(5).fill('matched'));
  });

  // What follows is the same whichever queue wakes the workers.
  if (queue === 'redis') return;

  test('exclusions hold under other spellings of a name or a URL', async () => {
    const [a, b, c, ...rest] = ANVIL_MAKERS;
    const exclude_list = [
      { name: `${a.name.toUpperCase()}, Inc.`, url: a.url.replace('https://', 'www.') },
      { name: b.name },
      { url: `${c.url}?utm_source=x#top` },
      ...Array.from({ length: 9_997 }, (_, n) => ({ name: `Other ${n}`, url: `other-${n}.test` })),
    ];
    const result = await world.api.run(anvilRun({ match_limit: 50, exclude_list }));
    expect(namesOf(result.matched_candidates)).toEqual(namesOf(rest));
    expect(result.candidates).toHaveLength(57);
  });

  test('a run under review drafts its schema, waits, and takes edits', async () => {
    const id = await world.api.create({ objective: 'Find companies that manufacture anvils', review: true });
    await world.api.until(id, (event) => statusesOf([event])[0] === 'action_required');
    const draft = await world.api.get(`${RUNS}/${id}/schema`);
    expect(draft).toMatchObject({
      entity_type: 'companies',
      match_conditions: [{ description: expect.stringContaining('anvils') }],
    });
    expect(world.model.requests.map(({ name }) => name)).toEqual(['draft']);

    expect(await refusal(`${id}/confirm`, { match_conditions: [NORWAY, NORWAY] })).toMatch(/^422/);
    await world.api.post(`${RUNS}/${id}/confirm`, {
      match_conditions: [...draft.match_conditions, NORWAY],
      match_limit: 50,
    });
    expect(namesOf((await world.api.finish(id)).matched_candidates)).toEqual(namesOf(NORWEGIAN_ANVIL_MAKERS));
    expect(await refusal(`${id}/confirm`)).toMatch(/^409/);
  });

  test('a preview evaluates exactly its limit and cannot be extended', async () => {
    const condition = { name: 'young', description: 'Company must be founded after 1906.' };
    const result = await world.api.run(
      anvilRun({ generator: 'preview', match_limit: 7, match_conditions: [condition] }),
    );
    expect(result.candidates.map(({ match_status }) => match_status).sort()).toEqual([
      ...Array(3).fill('matched'),
      ...Array(4).fill('unmatched'),
    ]);
    expect(await refusal(`${result.findall_id}/extend`, { additional_match_limit: 1 })).toMatch(/^422 .*preview/);
  });

  test('the tiers differ in model, breadth and depth of follow-up', async () => {
    const text = Array.from(
      { length: 200 },
      (_, n) => `Note ${n} mentions anvils. ${'Nothing more is known. '.repeat(30)}`,
    );
    await world.api.post('/v1beta/collections/_long/documents', {
      documents: [{ name: 'Verbose', text: text.join('\n\n') }],
    });
    const efforts = [];
    for (const generator of ['base', 'core', 'pro']) {
      await world.api.run(
        anvilRun({
          generator,
          sources: ['_long'],
          match_conditions: [{ name: 'x', description: 'Company must export anvils to Peru.' }],
        }),
      );
      const [plan, ...answers] = world.model.requests.splice(0);
      efforts.push([plan.model, lineOf(plan, 'Queries for each condition'), answers.length]);
    }
    expect(efforts).toEqual([
      ['small', 'at most 2', 1],
      ['medium', 'at most 4', 2],
      ['large', 'at most 8', 3],
    ]);
  });

  test('entities are harvested from prose, and a neighbour in the text is no evidence', async () => {
    const notes = [
      '# Trade fair notes',
      '- Osprey Tools manufactures anvils.',
      '- Petrel Boats manufactures kayaks.',
      'We met Quail Metals. Raven Steel manufactures anvils.',
    ];
    await world.api.post('/v1beta/collections/_notes/documents?filename=fair.md', notes.join('\n\n'));
    const entities = ['Osprey Tools', 'Petrel Boats', 'Quail Metals', 'Raven Steel', 'Invented Ltd'].map((name) => ({
      name,
      url: 'https://invented.test',
      description: null,
      fits: [],
    }));
    const quotes = ['Osprey Tools', 'Raven Steel'].map((name) => ({ passage: 1, text: `${name} manufactures anvils` }));
    const q1 = { quotes, reasoning: 'Says so.', value: 'anvils', verdict: 'met', confidence: 'high', look_for: null };
    world.answer = (call) => ({ harvest: { entities }, answer: { q1 } })[call.name] ?? readingModel(call);

    const result = await world.api.run(anvilRun({ sources: ['_notes'] }));
    expect(result.candidates).toHaveLength(4);
    expect(namesOf(result.matched_candidates)).toEqual(['Osprey Tools', 'Raven Steel']);
    expect(JSON.stringify(result)).not.toContain('invented.test');

    const next = await world.api.run(
      anvilRun({ sources: ['_notes'], exclude_list: result.matched_candidates.slice(0, 1) }),
    );
    expect(next.candidates).toHaveLength(3);
  });

  test('a candidate that cannot be judged is discarded with the reason, and the counts add up', async () => {
    const unlucky = namesOf(ANVIL_MAKERS.slice(0, 2));
    world.answer = (call) =>
      unlucky.includes(lineOf(call, 'Entity'))
        ? errorReply(400, 'The prompt was filtered.', { code: 'content_filter' })
        : readingModel(call);
    const id = await world.api.create(anvilRun({ match_limit: 50 }));
    const discarded = (await world.api.events(id))
      .filter(({ type }) => type === 'findall.candidate.discarded')
      .map(({ data }) => data);
    expect(namesOf(discarded)).toEqual(unlucky);
    expect(discarded[0].discard_reason).toContain('filtered');
    expect((await world.api.result(id)).run.status).toMatchObject({
      status: 'completed',
      metrics: { matched_candidates_count: 18 },
    });
  });

  test('a bad key fails the run with an error event that names the setting but not the key', async () => {
    world.answer = () => errorReply(401, 'Incorrect API key provided: model-key.', { code: 'invalid_api_key' });
    const id = await world.api.create(anvilRun());
    const [error, end] = (await world.api.events(id)).slice(-2);
    expect(error).toMatchObject({
      type: 'error',
      error: { ref_id: id, message: expect.stringContaining('OPENAI_API_KEY') },
    });
    expect(end.data).toMatchObject({
      status: { status: 'failed', termination_reason: 'error_occurred' },
      error: error.error,
    });
    expect(JSON.stringify([error, world.server.output])).not.toContain('model-key');
    expect((await world.api.send('POST', '/v1beta/findall/ingest', { objective: 'Find anvils' })).status).toBe(502);
  });
});
