import { MONITORS, namesOf, RUNS } from '../support/api.js';
import { ANVILS, anvilRun, EMPLOYEES } from '../support/makers.js';
import { departures } from '../support/openapi.js';
import { runTask, staffTask, TASKS } from '../support/tasks.js';
import { useWorld } from '../support/world.js';

const world = useWorld('postgres');

async function refusal(method, path, body?) {
  const response = await world.api.send(method, path, body);
  const reply = await response.json();
  expect(reply).toMatchObject({ type: 'error', error: { ref_id: expect.any(String) } });
  if (response.status === 422)
    expect(reply.detail[0]).toEqual({ loc: expect.any(Array), msg: expect.any(String), type: expect.any(String) });
  return `${response.status} ${reply.error.message}`;
}

describe('bad input gets a 4xx that names the field', () => {
  const withSchema = (json_schema) => anvilRun({ enrichments: [{ output_schema: { json_schema } }] });

  test.each([
    ['malformed JSON', '{"objective": ', /^422 body: is not valid JSON/],
    ['an array', '[]', /^422 body: must be a JSON object/],
    ['bytes that are not UTF-8', Buffer.from('{"objective":"caf\xe9"}', 'latin1'), /^422 body: .*UTF-8/],
    ['no body', '', /^422 objective: is required/],
    ['only an objective', { objective: 'x' }, /^422 entity_type: is required.*match_limit: is required/],
    ['a wrong type', anvilRun({ match_limit: '5' }), /^422 match_limit: must be a whole number/],
    ['a limit out of range', anvilRun({ match_limit: 1001 }), /^422 match_limit: .*5 to 1000/],
    ['a large preview', anvilRun({ generator: 'preview', match_limit: 11 }), /^422 match_limit: .*5 to 10 /],
    ['an unknown generator', anvilRun({ generator: 'ultra' }), /^422 generator: must be one of/],
    ['no conditions', anvilRun({ match_conditions: [] }), /^422 match_conditions: must have at least/],
    ['a null condition', anvilRun({ match_conditions: [null] }), /^422 match_conditions.0: must be an object/],
    ['a repeated name', anvilRun({ match_conditions: [ANVILS, ANVILS] }), /^422 match_conditions.1.name: "anvils"/],
    ['NUL', anvilRun({ objective: 'a\0b' }), /^422 objective: must not contain NUL/],
    ['half a surrogate pair', anvilRun({ metadata: { a: '\ud83d' } }), /^422 metadata.a: .*surrogate/],
    ['nested metadata', anvilRun({ metadata: { a: {} } }), /^422 metadata: /],
    ['deep nesting', `{"metadata":${'['.repeat(5000)}${']'.repeat(5000)}}`, /^422 metadata: is nested/],
    [
      'too many exclusions',
      anvilRun({ exclude_list: Array(10_001).fill({ name: 'a' }) }),
      /^422 exclude_list: .*10000/,
    ],
    ['an empty exclusion', anvilRun({ exclude_list: [{}] }), /^422 exclude_list.0: needs a name or a url/],
    ['an unknown source', anvilRun({ sources: ['nope'] }), /^422 sources.0: .*Choose from: makers/],
    ['a webhook that is not HTTP', anvilRun({ webhook: { url: 'ftp://a.test' } }), /^422 webhook.url: Only http/],
    ['a schema without fields', withSchema({ type: 'string' }), /^422 enrichments.0.output_schema.json_schema/],
    ['an oversized body', anvilRun({ objective: 'x'.repeat(9 * 2 ** 20) }), /^413 body: must be at most 8 MiB/],
  ])('%s', async (_case, body, expected) => {
    expect(await refusal('POST', RUNS, body)).toMatch(expected);
  });

  test('unknown ids, cursors and routes', async () => {
    const { findall_id: id } = await world.api.run(anvilRun());
    for (const path of [
      `${RUNS}/findall_${'0'.repeat(32)}`,
      `${RUNS}/%00/result`,
      `${RUNS}/x/events`,
      '/v1beta/sources/x',
      '/v1beta/nope',
    ]) {
      expect(await refusal('GET', path)).toMatch(/^404/);
    }
    expect(await refusal('GET', `${RUNS}/%zz`)).toMatch(/^400/);
    expect(await refusal('GET', `${RUNS}/${id}/events?timeout=soon`)).toMatch(/^422 timeout/);
    expect(await refusal('GET', `${RUNS}/${id}/events?last_event_id=%00`)).toMatch(/^422 last_event_id/);
    expect(await refusal('GET', `${RUNS}/${id}/deliveries?cursor=x`)).toMatch(/^422 cursor/);
  });
});

test("an unknown field is a warning, and users' keys come back as they were sent", async () => {
  const metadata = '{"z":1,"$type":"DateTime","value":"x","constructor":true,"__proto__":"kept","a":0.5}';
  const body = JSON.stringify(anvilRun({ colour: 'red', metadata: 0 })).replace(
    '"metadata":0',
    `"metadata":${metadata}`,
  );
  const { run } = await world.api.finish((await world.api.post(RUNS, body)).findall_id);
  expect(run.warnings).toEqual([{ type: 'unknown_field', message: expect.stringContaining('"colour"') }]);
  expect(JSON.stringify(run.metadata)).toBe(metadata);
});

describe('collections', () => {
  const upload = (name, filename, body) =>
    world.api.post(`/v1beta/collections/${name}/documents?filename=${filename}`, body);

  test('a file uploaded again replaces its records, and earlier citations still open', async () => {
    const record = (name) => `${JSON.stringify({ name, about: `${name} manufactures anvils.` })}\r\n`;
    expect(await upload('_files', 'a.jsonl', `\ufeff${record('Old Iron')}${record('Žluťoučký')}`)).toMatchObject({
      documents: 2,
    });
    const before = await world.api.run(anvilRun({ sources: ['_files'] }));
    expect(namesOf(before.matched_candidates)).toEqual(['Old Iron', 'Žluťoučký']);

    await upload('_files', 'a.jsonl', record('New Iron') + record('Žluťoučký'));
    const after = await world.api.run(anvilRun({ sources: ['_files'], exclude_list: before.matched_candidates }));
    expect(namesOf(after.candidates)).toEqual(['New Iron']);
    const { source_id } = before.candidates[0].basis[0].citations[0];
    expect((await world.api.get(`/v1beta/sources/${source_id}`)).text).toContain('Old Iron');
  });

  test('a form gives its one file, without the envelope', async () => {
    const send = (query, ...names) => {
      const body = new FormData();
      body.append('note', 'Not a file');
      for (const name of names) body.append('file', new Blob(['Form Iron manufactures anvils.']), name);
      const url = `${world.api.url}/v1beta/collections/_forms/documents${query}`;
      return fetch(url, { method: 'POST', headers: { 'x-api-key': world.api.key }, body });
    };
    expect(await (await send('', 'a.txt')).json()).toMatchObject({ documents: 1 });
    expect(await (await send('?filename=a.txt', 'blob')).json()).toMatchObject({ documents: 1 });
    const { candidates } = await world.api.run(anvilRun({ sources: ['_forms'] }));
    const [{ source_id }] = candidates[0].basis[0].citations;
    expect((await world.api.get(`/v1beta/sources/${source_id}`)).text).toBe('Form Iron manufactures anvils.');
    for (const names of [[], ['a.txt', 'b.txt']])
      expect((await (await send('', ...names)).json()).error.message).toMatch(/exactly one file/);
  });

  test.each([
    ['docs/documents', '# Notes', /^422 body: is not valid JSON.*add \?filename=/],
    ['docs/documents', '{"name":"A"}\n{"name":"B"}', /^422 body: is not valid JSON.*add \?filename=/],
    ['docs/documents', [{ name: 'A' }], /^422 body: must be a JSON object.*add \?filename=/],
    ['docs/documents', { name: 'A' }, /^422 documents: is required.*add \?filename=/],
    ['docs/documents?filename=a.exe', 'MZ', /^422 body: a.exe: this type of file/],
    ['docs/documents?filename=a.md', '', /^422 body: a.md: the file is empty/],
    ['docs/documents', { documents: [{ name: 'A' }] }, /^422 documents.0.text: is required/],
    ['web/documents?filename=a.md', 'Text', /^422 name: "web" is reserved/],
    ['a%20b/documents?filename=a.md', 'Text', /^422 name: must be/],
  ])('%s is refused and leaves no collection behind', async (path, body, expected) => {
    expect(await refusal('POST', `/v1beta/collections/${path}`, body)).toMatch(expected);
    expect((await world.api.get('/v1beta/collections')).default_sources).toEqual(['makers']);
  });
});

describe('the OpenAPI document', () => {
  let paths;
  beforeAll(async () => ({ paths } = await (await fetch(`${world.api.url}/openapi.json`)).json()));

  const filled = (path, ids) => path.replace(/\{(.*?)\}/g, (_, name) => ids[name]);

  async function realIds() {
    const result = await world.api.run(anvilRun({ enrichments: [{ output_schema: EMPLOYEES }] }));
    const { run_id } = (await runTask(world.api, staffTask())).run;
    const { monitor_id } = await world.api.post(MONITORS, { findall_id: result.findall_id, schedule: '0 0 29 2 *' });
    await world.api.finish((await world.api.post(`${MONITORS}/${monitor_id}/trigger`)).findall_id);
    return {
      run_id,
      monitor_id,
      number: 1,
      workspace_id: 'default',
      name: 'makers',
      findall_id: result.findall_id,
      source_id: result.candidates[0].basis[0].citations[0].source_id,
    };
  }

  test('real replies fit it', async () => {
    const ids = await realIds();
    const checked = [];
    for (const [path, { get }] of Object.entries(paths)) {
      const schema = get?.responses[200].content?.['application/json']?.schema;
      if (!schema) continue;
      checked.push([path, departures(schema, await world.api.get(filled(path, ids)))]);
    }
    expect(checked.length).toBeGreaterThanOrEqual(10);
    expect(checked.filter(([, faults]) => faults.length > 0)).toEqual([]);
  });

  test.each([`${RUNS}/{findall_id}/events`, `${TASKS}/{run_id}/events`])('the events of %s fit it', async (path) => {
    const { schema } = paths[path].get.responses[200].content['text/event-stream'];
    const stream = await (await world.api.send('GET', filled(path, await realIds()))).text();
    const events = [...stream.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json));
    expect(events.length).toBeGreaterThan(1);
    expect(events.flatMap((event) => departures(schema, event))).toEqual([]);
  });

  test('a reply with a wrong, a missing or an unlisted field would not fit it', async () => {
    const { schema } = paths[`${RUNS}/{findall_id}`].get.responses[200].content['application/json'];
    const { run } = await world.api.run(anvilRun());
    const changes = [
      { created_at: 'today' },
      { usage: { ...run.usage, pages: 0.5 } },
      { judge: undefined },
      { more: 1 },
    ];
    expect(changes.map((change) => departures(schema, { ...run, ...change }).length)).toEqual([1, 1, 1, 1]);
  });

  test('has a docs page that loads its script from this server', async () => {
    const page = await fetch(`${world.api.url}/docs`);
    const [, script] = /<script src=['"](.*?)['"]/.exec(await page.text());
    const url = new URL(script, page.url);
    expect(url.origin).toBe(world.api.url);
    expect((await fetch(url)).status).toBe(200);
  });
});
