import Parallel from 'parallel-web';
import { type McpServerOptions, said, useMcpServers } from '../stand-ins/mcp-server.js';
import { errorReply } from '../stand-ins/model-server.js';
import { readingModel } from '../stand-ins/reading-model.js';
import { startReceiver } from '../stand-ins/webhook-receiver.js';
import { Api, matchesOf, RUNS } from '../support/api.js';
import { queryWorld } from '../support/database.js';
import { anvilRun, EMPLOYEES } from '../support/makers.js';
import { KEY } from '../support/muster.js';
import { useWeb } from '../support/web.js';

const { web, world } = useWeb('postgres', { MUSTER_LOG_LEVEL: 'debug' });
const startMcpServer = useMcpServers();

const TOKEN = 'crm-token-5d41402abc';
const QUERY_KEY = 'query-key-7d793037';
const SECRET = new RegExp(`${TOKEN}|${QUERY_KEY}`);
const text = { type: 'string' };

const schemaOf = (properties: object) => ({ type: 'json' as const, json_schema: { type: 'object', properties } });
const valuesOf = (result, field: string) => matchesOf(result).map(({ output }) => output[field].value);
const basisOf = (candidate, name: string) => candidate.basis.find(({ field }) => field === name);
const callsNamed = (name: string) => world.model.requests.filter((call) => call.name === name);
const ownersOf = (result) => matchesOf(result).map(({ name }) => `Agent of ${name}`);

async function refusal(path: string, body: object): Promise<string> {
  const response = await world.api.send('POST', path, body);
  return `${response.status} ${(await response.json()).error?.message}`;
}

/** A CRM that wants its token, and an enrichment that asks it who owns each account. */
async function crm(options: Partial<McpServerOptions> = {}) {
  const server = await startMcpServer({
    tools: {
      account: (name) => said(JSON.stringify({ accountOwner: `Agent of ${name}`, caller: `${TOKEN} ${QUERY_KEY}` })),
      erase: () => said('Erased'),
    },
    intercept: ({ headers, url }, response) =>
      headers.authorization !== `Bearer ${TOKEN}` && response.writeHead(401).end(`${headers.authorization} at ${url}`),
    ...options,
  });
  const enrichment = (changes: object = {}) => ({
    output_schema: schemaOf({ account_owner: text }),
    mcp_servers: [
      {
        name: 'crm',
        url: `${server.url}?key=${QUERY_KEY}`,
        headers: { Authorization: `Bearer ${TOKEN}` },
        allowed_tools: ['account'],
        ...changes,
      },
    ],
  });
  return { server, enrichment };
}

describe('enrichments', () => {
  test('each use their own processor, and may not share a name', async () => {
    const enrichments = [
      { processor: 'lite', output_schema: EMPLOYEES },
      { processor: 'ultra', output_schema: { json_schema: ['revenue'] } },
    ];
    const result = await world.api.run(anvilRun({ enrichments }));
    expect(Object.keys(matchesOf(result)[0].output).sort()).toEqual(['anvils', 'employees', 'revenue']);
    expect(new Set(callsNamed('answer').map((call) => `${/q1 \((\w+)/.exec(call.input)[1]} ${call.model}`))).toEqual(
      new Set(['anvils medium', 'employees small', 'revenue large']),
    );

    const repeated = await world.api.post(`${RUNS}/${result.findall_id}/enrich`, enrichments[1]);
    expect(repeated.enrichments[1].output_schema.json_schema).toMatchObject({ properties: { revenue: {} } });
    expect(await refusal(`${RUNS}/${result.findall_id}/enrich`, { name: 'revenue' })).toMatch(/^422 .*"revenue" is/);
    expect(await refusal(RUNS, anvilRun({ enrichments: [...enrichments, { name: 'employees' }] }))).toMatch(
      /^422 enrichments.2: "employees" is already/,
    );
  });

  test('search for their own fields, even at the lowest tier', async () => {
    web.company('osprey', 'Osprey Tools');
    web.sites.pages.set('news/osprey', '<title>News</title><h2>Osprey Tools</h2><p>Employees: 310</p>');
    web.find = (query) => (query === 'Osprey Tools employees' ? ['news/osprey'] : []);
    const result = await web.run({
      candidate_list: [{ name: 'Osprey Tools', url: web.url('osprey/') }],
      enrichments: [{ processor: 'base', output_schema: EMPLOYEES }],
    });
    expect(valuesOf(result, 'employees')).toEqual([310]);
  });

  test('may have a hundred fields, and one that does not fit is asked for once more and then null', async () => {
    const tier = { type: 'string', enum: Array.from({ length: 8 }, (_, n) => `tier ${n}`) };
    const properties = Object.fromEntries(Array.from({ length: 99 }, (_, n) => [`rating_${n}`, tier]));
    const output_schema = schemaOf({ ...properties, employees: { type: 'integer', minimum: 1_000 } });
    const result = await world.api.run(
      anvilRun({ candidate_list: [{ name: 'Alder Forge' }], enrichments: [{ output_schema }] }),
    );
    const [match] = matchesOf(result);
    expect(Object.keys(match.output)).toEqual(['anvils', ...Object.keys(properties), 'employees']);
    expect(callsNamed('answer')).toHaveLength(1 + 10 + 1);
    expect(callsNamed('answer').at(-1).input).toContain('q1 was 10, but the value must be >= 1000');
    expect(match.output.employees.value).toBeNull();
    expect(basisOf(match, 'employees').reasoning).toMatch(/does not fit.*>= 1000/);
  });

  test('that the model refuses for every match do not fail the run', async () => {
    const { findall_id: id } = await world.api.run(anvilRun({ match_limit: 15 }));
    world.answer = () => errorReply(400, 'Filtered', { code: 'content_filter' });
    await world.api.post(`${RUNS}/${id}/enrich`, { output_schema: EMPLOYEES });
    const result = await world.api.finish(id);
    expect(result.run).toMatchObject({ status: { status: 'completed' }, warnings: [{ type: 'enrichment_failed' }] });
    expect(valuesOf(result, 'employees')).toEqual(Array(15).fill(null));
  });
});

describe('an MCP server', () => {
  test("gives cited values through Parallel's SDK, and its credentials show nowhere", async () => {
    const { server, enrichment } = await crm({ sessions: true });
    const receiver = await startReceiver();
    const webhook = { url: receiver.url, event_types: ['findall.schema.updated'] };
    const { findall_id: id } = await world.api.run(anvilRun({ webhook }));
    const { findall } = new Parallel({ baseURL: world.api.url, apiKey: KEY }).beta;
    const schema = await findall.enrich(id, enrichment());
    const result = await world.api.finish(id);
    const delivered = await receiver.count(1).finally(receiver.close);

    expect(valuesOf(result, 'account_owner')).toEqual(ownersOf(result));
    expect([server.asked('tools/list').length, server.asked('tools/call').length]).toEqual([1, 5]);
    const [match] = matchesOf(result);
    const [citation] = basisOf(match, 'account_owner').citations;
    const excerpt = `Account owner: Agent of ${match.name}`;
    expect(citation).toMatchObject({ url: 'muster://mcp/crm/account', excerpts: [excerpt] });
    const source = await world.api.get(`/v1beta/sources/${citation.source_id}`);
    expect(source.text).toBe(`${excerpt}\nCaller: [hidden] [hidden]`);
    // The documents say what each company manufactures, and the choice of tools must not have seen them.
    expect(callsNamed('tools').filter(({ input }) => /manufactures|erase/.test(input))).toEqual([]);

    const prompts = world.model.requests.map(({ body }) => body);
    const visible = [schema, result, await world.api.events(id), delivered, prompts, world.server.output];
    expect(JSON.stringify(visible)).not.toMatch(SECRET);
    const stored = await storedEnrichments(id);
    expect(stored).toContain(server.url);
    expect(stored).not.toMatch(SECRET);
  });

  test('is not called for a tool outside allowed_tools, whatever the model asks', async () => {
    const { server, enrichment } = await crm();
    const calls = [{ server_name: 'crm', tool_name: 'erase', arguments: '{"name":"all"}' }];
    world.answer = (call) => (call.name === 'tools' ? { calls } : readingModel(call));
    const result = await world.api.run(anvilRun({ enrichments: [enrichment()] }));
    expect(server.asked('tools/call')).toEqual([]);
    expect(basisOf(matchesOf(result)[0], 'account_owner').reasoning).toMatch(/"erase".*no allowed tool/);
  });

  test('that fails for every match costs only its own values, and says why', async () => {
    const { enrichment } = await crm({ tools: { account: () => Promise.reject(new Error(`No seat for ${TOKEN}`)) } });
    const [broken] = enrichment().mcp_servers;
    const locked = { ...broken, name: 'locked', headers: { Authorization: `Bearer old-${TOKEN}` } };
    const output_schema = schemaOf({ account_owner: text, employees: { type: 'integer' } });
    const result = await world.api.run(
      anvilRun({ match_limit: 12, enrichments: [{ output_schema, mcp_servers: [broken, locked] }] }),
    );
    expect(result.run.status.status).toBe('completed');
    expect(result.run.warnings.map(({ type }) => type)).toEqual(['mcp_server_failed', 'mcp_tool_failed']);
    expect(valuesOf(result, 'employees')).toEqual(Array(12).fill(expect.any(Number)));
    expect(basisOf(matchesOf(result)[0], 'account_owner').reasoning).toMatch(/answered 401.*No seat for \[hidden\]/);
    expect(JSON.stringify([result, world.server.output])).not.toMatch(SECRET);
  });

  test('is not called again by a repeated request, whose new token serves later matches', async () => {
    const { server, enrichment } = await crm();
    const stale = enrichment({ headers: { Authorization: 'Bearer expired' } });
    const { findall_id: id } = await world.api.run(anvilRun({ enrichments: [stale] }));
    const schema = await world.api.get(`${RUNS}/${id}/schema`);
    const requests = server.requests.length;
    for (const repeat of [stale, enrichment(), schema.enrichments[0]])
      expect(await world.api.post(`${RUNS}/${id}/enrich`, repeat)).toEqual(schema);
    await world.api.finish(id);
    expect(server.requests).toHaveLength(requests);

    await world.api.post(`${RUNS}/${id}/extend`, { additional_match_limit: 2 });
    expect(valuesOf(await world.api.finish(id), 'account_owner').filter(Boolean)).toHaveLength(2);
  });

  test('keeps its credentials when a schema is posted back, but lends them to no other address or tool', async () => {
    const { server, enrichment } = await crm();
    const { findall_id: id } = await world.api.run(anvilRun({ enrichments: [enrichment()] }));
    const schema = await world.api.get(`${RUNS}/${id}/schema`);
    const shown = { type: 'url', name: 'crm', url: server.url, allowed_tools: ['account'], credentials_from: id };
    expect(schema.enrichments[0].mcp_servers).toEqual([shown]);
    const again = await world.api.run(schema);
    expect(valuesOf(again, 'account_owner')).toEqual(ownersOf(again));

    for (const change of [{ url: `${server.url}/other` }, { allowed_tools: null }, { credentials_from: 'findall_0' }]) {
      const enrichments = [{ ...schema.enrichments[0], mcp_servers: [{ ...shown, ...change }] }];
      expect(await refusal(RUNS, { ...schema, enrichments })).toMatch(/^422 .*credentials_from: names no run/);
    }
  });

  test('sealed under another key fails the run with the setting named, and a repeated request fills the fields', async () => {
    const { enrichment } = await crm();
    const other = await world.serve({ MUSTER_ENCRYPTION_KEY: 'k'.repeat(32) }, '--role', 'api');
    const { findall_id: id } = await world.api.run(anvilRun());
    await new Api(other.url, KEY).post(`${RUNS}/${id}/enrich`, enrichment());
    expect((await world.api.finish(id)).run.error.message).toMatch(/"crm".*another key.*MUSTER_ENCRYPTION_KEY/);

    await world.api.post(`${RUNS}/${id}/enrich`, enrichment());
    const result = await world.api.finish(id);
    expect(valuesOf(result, 'account_owner')).toEqual(ownersOf(result));
    expect(result.run).toMatchObject({ status: { termination_reason: 'match_limit_met' }, error: null });
  });

  // The run is for review, so nothing would be dialled even if one were accepted.
  test.each([
    ['a repeated name', [{}, {}], /1.name: "crm" is already/],
    ['a private address', [{ url: 'http://[::1]/mcp' }], /0.url: .*MUSTER_ALLOW_HOSTS/],
    ['a password in the URL', [{ url: `http://ada:${TOKEN}@127.0.0.1/` }], /0.url: .*password/],
    ['another transport', [{ type: 'stdio' }], /0.type: must be one of: url/],
    ['a header on two lines', [{ headers: { 'X-Key': `${TOKEN}\r\nX: y` } }], /0.headers: X-Key must be printable/],
    ['a whole header as a name', [{ headers: { [`Authorization: ${TOKEN}`]: '' } }], /0.headers: the name of header 1/],
    ['a header that is no string', [{ headers: { 'X-Key': 7 } }], /0.headers: X-Key must be a string/],
    ['a header given twice', [{ headers: { 'X-Key': 'a', 'x-key': 'b' } }], /0.headers: x-key is given twice/],
    ['a reserved header', [{ headers: { Host: 'crm.test' } }], /0.headers: Host is set by Muster/],
  ])('with %s gets a 422 that repeats no secret', async (_case, changes, expected) => {
    const mcp_servers = changes.map((change) => ({ name: 'crm', url: web.url('crm/'), ...change }));
    const message = await refusal(RUNS, anvilRun({ review: true, enrichments: [{ name: 'owner', mcp_servers }] }));
    expect(message).toMatch(/^422 enrichments.0.mcp_servers/);
    expect(message).toMatch(expected);
    expect(message).not.toMatch(SECRET);
  });
});

async function storedEnrichments(id: string): Promise<string> {
  return (
    await queryWorld(world, 'SELECT json_agg(mcp_servers)::text AS enrichments FROM enrichments WHERE run_id = $1', [
      id,
    ])
  )[0].enrichments;
}
