import fc from 'fast-check';
import { startEmbeddedPostgres } from '#embedded';
import { parsingModel } from '../stand-ins/parsing-model.js';
import { startSites } from '../stand-ins/sites.js';
import { RUNS } from '../support/api.js';
import { query } from '../support/database.js';
import { anvilRun, ANVILS, EMPLOYEES } from '../support/makers.js';
import { departures } from '../support/openapi.js';
import { type RawReply, sendRaw } from '../support/raw-request.js';
import { runTask, staffTask, TASKS } from '../support/tasks.js';
import { useWorld } from '../support/world.js';
import { requestsTo, type Route } from './requests.js';
import type { Stock } from './values.js';

// For a longer search: SEED=8 REQUESTS=200 npm test -- test/generated
const SEED = Number(process.env.SEED ?? 7);
const REQUESTS = Number(process.env.REQUESTS ?? 20);

// The guard admits the stand-in site alone, and the fence stops whatever else is not on loopback.
const world = useWorld('postgres', () => ({
  MUSTER_ALLOW_HOSTS: 'site.localhost',
  NODE_OPTIONS: `--import=${new URL('loopback-only.mjs', import.meta.url).href}`,
}));
let sites, postgres;

beforeAll(async () => {
  sites = await startSites();
  sites.pages.set('site/', '<p>Alder Forge manufactures anvils.</p>');
  postgres = await startEmbeddedPostgres(world.env.MUSTER_DATA_DIR!);
});
afterAll(() => Promise.all([sites.close(), postgres.stop()]));

test('a null under the key __proto__ is refused', async () => {
  const response = await world.api.send('POST', TASKS, staffTask({ input: JSON.parse('{"a":1,"__proto__":null}') }));
  expect((await response.json()).error.message).toMatch(/^input.__proto__: must not be null/);
});

async function takeStock(): Promise<Stock> {
  const site = sites.url('site/');
  const known = new Map<string, unknown[]>([
    ['sources', [['makers']]],
    ['objective', [anvilRun().objective]],
    ['match_conditions', [[ANVILS]]],
    ['match_limit', [5]],
    ['output_schema', [EMPLOYEES]],
    ['schedule', ['0 9 * * 1']],
    ['url', [site]],
    ['filename', ['a.csv', 'a.md', 'a.jsonl', 'a.html', 'a.pdf', 'a.xlsx']],
    ['content', ['Customer: Acme\nTotal: 1,200', site]],
  ]);
  const stock = { document: await world.api.get('/openapi.json'), site, known };
  const { findall_id: drafted } = await world.api.post(RUNS, anvilRun({ review: true }));
  const result = await world.api.run(anvilRun({ enrichments: [{ output_schema: EMPLOYEES }] }));
  const [event] = await world.api.events(result.findall_id);
  const { run } = await runTask(world.api, staffTask());
  noteIds(JSON.stringify([result, run, { findall_id: drafted, last_event_id: event.event_id }]), stock);
  return stock;
}

/** Ids in replies become parameters of later requests, which is how a new kind of thing gets real ones. */
function noteIds(json: string, { known }: Stock): void {
  for (const [, field, id] of json.matchAll(/"(\w+_id|next_cursor)":"([\w.=-]+)"/g)) {
    const name = field.replace('next_', '');
    const ids = known.get(name) ?? [];
    if (!ids.includes(id)) known.set(name, [...ids.slice(0, 3), ...ids.slice(3).slice(-1), id]);
  }
}

/** Those that make things come first, and those that delete them last. */
function routesOf({ document }: Stock): Route[] {
  const turn = ({ method, path }: Route) =>
    method === 'DELETE' ? 2 : method === 'POST' && !path.includes('{') ? 0 : 1;
  return Object.entries<object>(document['paths'])
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => ({ ...operation, method: method.toUpperCase(), path })),
    )
    .sort((a, b) => turn(a) - turn(b));
}

function isInShape({ status, type, text }: RawReply): boolean {
  if (status < 400) return true;
  const reply = type.startsWith('application/json') ? JSON.parse(text) : {};
  const isProblem = ({ loc, msg, type }) => Array.isArray(loc) && typeof msg === 'string' && typeof type === 'string';
  return (
    reply.type === 'error' &&
    [reply.error.ref_id, reply.error.message].every((field) => typeof field === 'string' && field !== '') &&
    'detail' in reply.error &&
    (status !== 422 || (reply.detail?.length > 0 && reply.detail.every(isProblem)))
  );
}

function departuresOf({ status, type, text }: RawReply, { responses }: Route): string[] {
  const schema = responses[status >= 400 && status < 500 ? '4XX' : status]?.content?.['application/json']?.schema;
  return schema && type.startsWith('application/json') ? departures(schema, JSON.parse(text)) : [];
}

/** Returns a function that puts the suite's key back, should a generated request have revoked or removed it. */
async function keepKey() {
  const [{ row }] = await query(postgres.url, 'SELECT to_json(k) AS row FROM api_keys k');
  return async () => {
    await query(postgres.url, 'DELETE FROM api_keys WHERE hash = $1', [row.hash]);
    await query(postgres.url, 'INSERT INTO api_keys SELECT * FROM json_populate_record(NULL::api_keys, $1)', [row]);
  };
}

test(
  "generated requests to every route get no 500, and every reply has the contract's shape",
  async () => {
    world.answer = parsingModel;
    const stock = await takeStock();
    const restoreKey = await keepKey();
    const faults: string[] = [];
    const statuses = new Map<string, number[]>();

    for (const [index, route] of routesOf(stock).entries()) {
      const seen: number[] = [];
      statuses.set(`${route.method} ${route.path}`, seen);
      const numRuns = REQUESTS * (route.requestBody ? 2 : 1);
      for (const request of fc.sample(requestsTo(route, stock), { seed: SEED + index, numRuns, unbiased: true })) {
        const send = () =>
          sendRaw(world.api.url, { ...request, headers: { 'x-api-key': world.api.key, ...request.headers } });
        let reply = await send();
        if (reply.status === 401 && !('x-api-key' in request.headers)) reply = await restoreKey().then(send);
        seen.push(reply.status);
        if (reply.status < 300) noteIds(reply.text, stock);
        // With an empty id at its end, the path is that of another route.
        if (!/^[^?]*\/(\?|$)/.test(request.path))
          faults.push(...departuresOf(reply, route).map((fault) => `${route.method} ${route.path}: ${fault}`));
        if (reply.status === 500 || !isInShape(reply)) {
          const sent = JSON.stringify({ ...request, body: request.body?.toString('latin1') });
          faults.push(`${sent.replace(/(.)\1{40,}/g, '$1$1$1...')} got ${reply.status} ${reply.text}`);
        }
      }
    }

    const log = world.server.output.stderr.split('\n');
    expect({ faults, logged: log.filter((line) => /^Fenced off|"level":50/.test(line)) }).toEqual({
      faults: [],
      logged: [],
    });
    // A suite that only met refusals would show little. A new route may need more than its schema to succeed.
    const neverSucceeded = [...statuses].flatMap(([route, seen]) => (seen.some((status) => status < 300) ? [] : route));
    expect(neverSucceeded.slice(statuses.size / 4)).toEqual([]);
  },
  10_000 * REQUESTS,
);
