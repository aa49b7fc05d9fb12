import { once } from 'node:events';
import { get } from 'node:http';
import { brotliCompressSync, constants, deflateSync, gzipSync } from 'node:zlib';
import { LIMITS } from '#contract';
import { startSites } from '../stand-ins/sites.js';
import { matchesOf, RUNS } from '../support/api.js';
import { drawn, flateBomb, gzipBomb, pdfOf } from '../support/bombs.js';
import { queryWorld } from '../support/database.js';
import { anvilRun } from '../support/makers.js';
import { growthDuring } from '../support/memory.js';
import { sendRaw } from '../support/raw-request.js';
import { useWorld } from '../support/world.js';

const MIB = 2 ** 20;
const HEAP_MIB = 256;
/** Half of what the smallest bomb here unpacks to. */
const GROWTH_MIB = 256;
const DOCUMENTS = '/v1beta/collections/edge/documents';

// With no model, parsing is done by the rules, so a long text costs no calls.
const world = useWorld('postgres', () => ({
  NODE_OPTIONS: `--max-old-space-size=${HEAP_MIB}`,
  ...Object.fromEntries(
    ['OPENAI_BASE_URL', 'OPENAI_API_KEY', 'MUSTER_MODEL_BASE', 'MUSTER_MODEL_CORE', 'MUSTER_MODEL_PRO'].map((name) => [
      name,
      '',
    ]),
  ),
}));
let sites;
beforeAll(async () => void (sites = await startSites()));
afterAll(() => sites.close());
afterEach(async () =>
  expect((await world.api.get('/v1beta/collections')).default_sources).toEqual(expect.arrayContaining(['makers'])),
);

/** The status, then the error's message or the whole reply. */
async function post(path, body, headers = {}) {
  const { status, text } = await sendRaw(world.api.url, {
    method: 'POST',
    path,
    headers: { 'x-api-key': world.api.key, 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
  });
  return `${status} ${status < 400 ? text : JSON.parse(text).error.message}`;
}

async function inBoundedMemory(work) {
  expect(await growthDuring(world, work)).toBeLessThan(GROWTH_MIB);
}

/** A run that waits for review, so that accepting it starts no search. */
const draft = (changes = {}) => anvilRun({ review: true, ...changes });
const withRaw = (json) => JSON.stringify(draft({ extra: 0 })).replace('"extra":0', `"extra":${json}`);
const padded = (value, bytes) => Buffer.from(JSON.stringify(value).padEnd(bytes));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('a body', () => {
  const FRAMINGS = [{}, { 'transfer-encoding': 'chunked' }];

  test.each([
    [RUNS, draft(), LIMITS.jsonBodyBytes],
    [DOCUMENTS, { documents: [{ name: 'A', text: 'Text' }] }, LIMITS.uploadBytes],
  ])('to %s is taken at its limit and not beyond, whether or not it states its length', (path, value, limit) =>
    inBoundedMemory(async () => {
      for (const framing of FRAMINGS) {
        expect(await post(path, padded(value, limit), framing)).toMatch(/^200/);
        expect(await post(path, padded(value, limit + 1), framing)).toBe(
          `413 body: must be at most ${limit / MIB} MiB`,
        );
      }
    }),
  );

  test('far too large is not kept, though several come at once, with a key or without', () =>
    inBoundedMemory(async () => {
      const body = Buffer.alloc(256 * MIB, ' ');
      const senders = FRAMINGS.flatMap((framing) => [framing, { ...framing, 'x-api-key': '' }]);
      const replies = await Promise.all([...senders, ...senders].map((headers) => post(RUNS, body, headers)));
      for (const reply of replies) expect(reply).toMatch(/^(413|401)/);
    }));

  test('from a stranger is refused before it has been sent', async () => {
    for (const framing of [{ 'content-length': LIMITS.uploadBytes }, { 'transfer-encoding': 'chunked' }]) {
      expect(await post(DOCUMENTS, '', { ...framing, 'x-api-key': 'wrong' })).toMatch(/^401/);
    }
  });

  test('that is a form is held to the limit on values in a field of JSON', async () => {
    const body = `--b\r\nContent-Disposition: form-data; name="schema"\r\n\r\n${'['.repeat(4e6)}${']'.repeat(4e6)}\r\n--b--`;
    const reply = await post('/v1beta/parse', body, { 'content-type': 'multipart/form-data; boundary=b' });
    expect(reply).toMatch(/^422 schema: must hold at most/);
  });

  test('that is compressed is not unpacked', () =>
    inBoundedMemory(async () => {
      const bomb = gzipBomb(JSON.stringify(draft()), 1024);
      for (const path of [RUNS, `${DOCUMENTS}?filename=a.txt`, '/v1beta/parse?keys=a&filename=a.txt'])
        expect(await post(path, bomb, { 'content-encoding': 'gzip' })).toMatch(/^4(15|22)/);
    }));

  test('may be nested to the limit and no deeper', async () => {
    const nested = (levels) => withRaw('['.repeat(levels - 1) + ']'.repeat(levels - 1));
    expect(await post(RUNS, nested(LIMITS.jsonDepth))).toMatch(/^200/);
    expect(await post(RUNS, nested(LIMITS.jsonDepth + 1))).toMatch(/^422 extra: is nested more than/);
    await inBoundedMemory(async () => expect(await post(RUNS, nested(4_000_000))).toMatch(/^422/));
  });

  test('of tiny values, which take far more room once parsed, is refused', () =>
    inBoundedMemory(async () => {
      const body = `{"documents":[${'{},'.repeat(LIMITS.uploadBytes / 3 - 10)}{}]}`;
      expect(await post(DOCUMENTS, body)).toMatch(/^422 body: must hold at most \d+ values/);
    }));

  test('with as many values as it may hold is read, though several come at once', async () => {
    const objects = `{"documents":[${'{},'.repeat(LIMITS.jsonValues - 3)}{}]}`;
    const keys = `{"documents":{${times(LIMITS.jsonValues - 2, (index) => `"k${index}":{}`)}}}`;
    const replies = await Promise.all([objects, keys, objects].map((body) => post(DOCUMENTS, body)));
    for (const reply of replies) expect(reply).toMatch(/^422 documents: must/);
    expect(await post(DOCUMENTS, objects.replace('[', '[0,'))).toMatch(/^422 body: must hold at most/);
  });

  test('may have any number of commas and brackets in its text', async () => {
    const documents = [{ name: 'Ends in \\', text: `"${'[,'.repeat(LIMITS.jsonValues / 2 + 1)}` }];
    expect(await post(RUNS, draft({ extra: documents }))).toMatch(/^200/);
  });

  test('that is a form may have so many fields', async () => {
    const send = (fields) => {
      const part = (name) => `--b\r\nContent-Disposition: form-data; name=${name}\r\n\r\nText\r\n`;
      const body = `${part('"file"; filename="a.txt"')}${part('"note"').repeat(fields - 1)}--b--`;
      return post(DOCUMENTS, body, { 'content-type': 'multipart/form-data; boundary=b' });
    };
    expect(await send(LIMITS.formFields)).toMatch(/^200/);
    expect(await send(LIMITS.formFields + 1)).toMatch(/^422 body: must have at most/);
  });
});

describe("a run's", () => {
  const named = (count) => times(count, (index) => ({ name: `Firm ${index}` }));
  const described = (count) => times(count, (index) => ({ name: `n${index}`, description: 'Must make anvils.' }));

  test.each([
    ['objective', LIMITS.objectiveChars, (length) => 'x'.repeat(length)],
    ['entity_type', LIMITS.entityTypeChars, (length) => 'x'.repeat(length)],
    ['match_limit', LIMITS.maxMatches, (limit) => limit],
    ['match_conditions', LIMITS.conditions, described],
    ['enrichments', LIMITS.enrichments, described],
    ['exclude_list', LIMITS.exclusions, named],
    ['candidate_list', LIMITS.listedCandidates, named],
    ['sources', LIMITS.sources, (count) => Array(count).fill('makers')],
    [
      'source_policy',
      LIMITS.policyDomains,
      (count) => ({ exclude_domains: times(count, (index) => `d${index}.test`) }),
    ],
    ['metadata', LIMITS.metadataKeys, (count) => Object.fromEntries(times(count, (index) => [index, 1]))],
    [
      'webhook',
      LIMITS.webhookEventTypes,
      (count) => ({ url: sites.url('hook/'), event_types: Array(count).fill('findall.candidate.matched') }),
    ],
  ])('%s is taken at %d and not beyond', async (field, limit, make) => {
    expect(await post(RUNS, draft({ [field]: make(limit) }))).toMatch(/^200/);
    expect(await post(RUNS, draft({ [field]: make(limit + 1) }))).toMatch(new RegExp(`^422 ${field}.* ${limit}\\b`));
  });
});

describe('a download', () => {
  const START = '<p>Customer: Acme</p>';
  const READ = /^200 .*"customer":"Acme"/;
  const CUT = new RegExp(`${READ.source}.*Only the first ${LIMITS.downloadBytes} bytes`);
  let pages = 0;

  function parse(body, headers = {}) {
    const page = `edge/${++pages}`;
    sites.pages.set(page, (response) => response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(body));
    return post('/v1beta/parse', { content: sites.url(page), keys: 'customer' });
  }
  const parsePdf = (pdf, headers = {}) => parse(pdf, { 'content-type': 'application/pdf', ...headers });

  test('of a page is whole at the limit and cut beyond it', async () => {
    const whole = await parse(START.padEnd(LIMITS.downloadBytes));
    expect(whole).toMatch(READ);
    expect(whole).not.toMatch(CUT);
    expect(await parse(START.padEnd(LIMITS.downloadBytes + 1))).toMatch(CUT);
  });

  test('of a PDF is read at the limit and refused beyond it', async () => {
    const pdf = pdfOf([drawn('Customer: Acme')]);
    const ofSize = (bytes) => Buffer.concat([pdf, Buffer.alloc(bytes - pdf.length, '\n')]);
    expect(await parsePdf(ofSize(LIMITS.downloadBytes))).toMatch(READ);
    for (const headers of [{}, { 'content-length': LIMITS.downloadBytes + 1 }])
      expect(await parsePdf(ofSize(LIMITS.downloadBytes + 1), headers)).toMatch(/^422 .*larger than/);
  });

  test('of a PDF is read to its last allowed page', async () => {
    const streams = [...Array(LIMITS.pdfPages - 1).fill(''), drawn('Customer: Acme'), drawn('Customer: Late')];
    expect(await parsePdf(pdfOf(streams))).toMatch(new RegExp(`${READ.source}.*only the first ${LIMITS.pdfPages} of`));
  });

  test('follows so many redirects', async () => {
    sites.pages.set('hops/0', START);
    for (let hop = 1; hop <= LIMITS.redirects + 1; hop++)
      sites.pages.set(`hops/${hop}`, (response) => response.writeHead(302, { location: `/${hop - 1}` }).end());
    const follow = (hops) => post('/v1beta/parse', { content: sites.url(`hops/${hops}`), keys: 'customer' });
    expect(await follow(LIMITS.redirects)).toMatch(READ);
    expect(await follow(LIMITS.redirects + 1)).toMatch(/^422 .*redirects over/);
  });

  const brotliBomb = () => {
    const spaces = Buffer.alloc(512 * MIB, ' ').fill(START, 0, START.length);
    return brotliCompressSync(spaces, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } });
  };

  test.each([
    ['gzip', () => gzipBomb(START, 1024), CUT],
    ['deflate', () => flateBomb(START, 1024), CUT],
    ['br', brotliBomb, CUT],
    ['gzip, gzip, gzip', () => gzipSync(gzipSync(gzipBomb(START, 16 * 1024))), CUT],
    ['gzip, gzip, gzip, gzip', () => gzipSync(gzipSync(gzipSync(gzipSync(START)))), /^422 /],
  ])('packed with %s is unpacked no further than the limit', async (coding, make, expected) => {
    const bomb = make();
    await inBoundedMemory(async () => expect(await parse(bomb, { 'content-encoding': coding })).toMatch(expected));
  });

  test.each([
    ['/FlateDecode', (stream) => stream],
    ['[/ASCIIHexDecode /FlateDecode /FlateDecode]', (stream) => `${deflateSync(stream).toString('hex')}>`],
  ])('of a PDF whose stream is a bomb, under %s, is refused', async (filter, wrap) => {
    const pdf = (mebibytes) => pdfOf([wrap(flateBomb(drawn('Customer: Acme'), mebibytes))], filter);
    expect(await parsePdf(pdf(1))).toMatch(READ);
    await inBoundedMemory(async () => expect(await parsePdf(pdf(1024))).toMatch(/^422 .*unpacks to more than/));
  });
});

test('subscribers that never read cost no memory for the log that awaits them, and others are served', async () => {
  const { findall_id: id } = await world.api.run(anvilRun());
  const events = 50_000;
  await queryWorld(
    world,
    `WITH run AS (UPDATE runs SET last_event = last_event + $2 WHERE id = $1 RETURNING last_event)
     INSERT INTO events (run_id, number, type, json)
     SELECT $1, last_event - n, 'findall.large', '"' || repeat('x', 4000) || '"' FROM run, generate_series(0, $2 - 1) n`,
    [id, events],
  );
  const subscribe = async () => {
    const request = get(`${world.api.url}${RUNS}/${id}/events`, {
      headers: { 'x-api-key': world.api.key },
      agent: false,
    });
    return (await once(request, 'response'))[0];
  };

  let idle = [];
  const growth = await growthDuring(world, async () => {
    idle = await Promise.all(times(8, subscribe));
    // By the time one reader has had the whole log, the server could have queued it for the others too.
    let bytes = 0;
    for await (const chunk of await subscribe()) bytes += chunk.length;
    expect(bytes).toBeGreaterThan(events * 4000);
    expect(matchesOf(await world.api.run(anvilRun()))).toHaveLength(5);
  });
  expect(idle.map(({ statusCode, destroyed }) => [statusCode, destroyed])).toEqual(Array(8).fill([200, false]));
  for (const response of idle) response.destroy();
  expect(growth).toBeLessThan(GROWTH_MIB);
});
