import { once } from 'node:events';
import { Ajv } from 'ajv';
import { LIMITS } from '#contract';
import { completionReply, errorReply, type ModelCall } from '../stand-ins/model-server.js';
import { parsingModel, pngOf } from '../stand-ins/parsing-model.js';
import { startSites } from '../stand-ins/sites.js';
import { Api } from '../support/api.js';
import { KEY } from '../support/muster.js';
import { deferred, useWorld } from '../support/world.js';

const PARSE = '/v1beta/parse';
const INVOICE = 'Invoice: A-17\nCustomer: Acme Anvils\nTotal: 1,200';
const HTML = `<html><title>Bill</title><script>var a</script><p>${INVOICE.replaceAll('\n', '</p><p>')}</p></html>`;
const KEYS = { total: 'number', customer: 'string' };
const DATA = { total: 1200, customer: 'Acme Anvils' };
const PDF = `%PDF-1.4
1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj
2 0 obj << /Type /Pages /Count 1 /Kids [3 0 R] >> endobj
3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 4 0 R
  /Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Courier >> >> >> >> endobj
4 0 obj << /Length 99 >> stream
BT /F 10 Tf 50 700 Td (Customer: Acme Anvils) Tj 0 -40 Td (Total: 1,200) Tj ET
endstream endobj
trailer << /Root 1 0 R >>`;

const world = useWorld('postgres');
let sites: Awaited<ReturnType<typeof startSites>>;
beforeAll(async () => void (sites = await startSites()));
afterAll(() => sites.close());
beforeEach(() => void (world.answer = parsingModel));

const parse = (body: unknown, query = '', api = world.api) => api.post(PARSE + query, body);
const dataUri = (type: string, bytes: Buffer | string) =>
  `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
const typesOf = ({ warnings }: { warnings: { type: string }[] }) => warnings.map(({ type }) => type);

async function refusal(body: unknown, query = '', api = world.api) {
  const response = await api.send('POST', PARSE + query, body);
  return `${response.status} ${(await response.json()).error?.message}`;
}

describe('a mode', () => {
  test('keys come back in order, each with a quote from a source that can be fetched', async () => {
    const reply = await parse({ content: INVOICE, keys: { ...KEYS, phone: 'string' }, kyes: 1 });
    expect(Object.entries(reply.data)).toEqual(Object.entries({ ...DATA, phone: null }));
    expect(reply).toMatchObject({ judge: 'medium', usage: { model_calls: 1 } });
    expect(typesOf(reply)).toEqual(['unknown_field', 'not_found']);
    const [citation] = reply.basis[0].citations;
    expect(citation.excerpts).toEqual(['Total: 1,200']);
    expect((await world.api.get(`/v1beta/sources/${citation.source_id}`)).text).toBe(INVOICE);

    const { paths } = await world.api.get('/openapi.json');
    const { schema } = paths[PARSE].post.responses[200].content['application/json'];
    expect(new Ajv({ strict: false }).validate(schema, reply)).toBe(true);
  });

  test.each([
    [{ keys: 'customer, invoice' }, { customer: 'Acme Anvils', invoice: 'A-17' }],
    [{ keys: ['customer'] }, { customer: 'Acme Anvils' }],
    [{ example: { total: 5.5, customer: 'number' } }, DATA],
    [{ schema: { type: 'object', properties: { total: { type: 'integer' } } } }, { total: 1200 }],
    [{}, { invoice: 'A-17', ...DATA }],
    [{ prompt: 'Just the total' }, { total: 1200 }],
    [{ template: 'Billed to {{customer}} today' }, { customer: 'Acme Anvils' }],
    [{ suggest: 'keys' }, ['invoice', 'customer', 'total']],
  ])('%j gives %j', async (mode, data) => {
    expect((await parse({ content: INVOICE, ...mode })).data).toEqual(data);
  });

  test.each([
    ['schema', { invoice: 'B-2', customer: 'Bolt', total: 7 }],
    ['template', { invoice: 'B-2', customer: 'Bolt', total: '7' }],
  ])('a suggested %s parses the next document', async (suggest, data) => {
    const suggested = await parse({ content: INVOICE, suggest });
    const next = await parse({ content: 'Invoice: B-2\nCustomer: Bolt\nTotal: 7', [suggest]: suggested.data });
    expect(next.data).toEqual(data);
  });

  test('hints and a prompt beside keys reach the model', async () => {
    await parse({ content: INVOICE, keys: { due: 'Y-m-d' }, prompt: 'Amounts in cents.' });
    expect(world.model.requests[0].input).toMatch(/\(due\): Y-m-d.*Amounts in cents/s);
  });

  test('a value whose quote is not in the content is null', async () => {
    const quotes = [{ passage: 1, text: 'Phone: 555' }];
    world.answer = () => ({ q1: { quotes, reasoning: '', value: '555', confidence: 'high', look_for: null } });
    expect((await parse({ content: INVOICE, keys: 'phone' })).data).toEqual({ phone: null });
  });
});

describe('content', () => {
  const query = `keys=${encodeURIComponent(JSON.stringify(KEYS))}`;

  test.each([
    ['HTML as text', HTML],
    ['a JSON object', { Customer: 'Acme Anvils', total: 1200 }],
    ['a PDF in a data URI', dataUri('application/pdf', PDF)],
    ['a percent-encoded data URI', `data:,${encodeURIComponent(INVOICE)}`],
    [
      'a large image under the wrong type',
      dataUri('image/jpg', Buffer.concat([pngOf(INVOICE), Buffer.alloc(LIMITS.jsonBodyBytes)])),
    ],
  ])('may be %s', async (_, content) => {
    expect((await parse({ content, keys: KEYS })).data).toEqual(DATA);
  });

  test.each([
    ['bill.html', Buffer.from(HTML)],
    ['bill.pdf', Buffer.from(PDF)],
    ['bill.txt', Buffer.from(`\ufeff${INVOICE}`, 'utf16le')],
    ['bill.json', Buffer.from(JSON.stringify({ ...DATA, items: [{ name: 'Anvil' }] }))],
    ['bill.png', pngOf(INVOICE)],
  ])('may be %s, uploaded raw or in a form', async (filename, bytes) => {
    expect((await parse(bytes, `?filename=${filename}&${query}`)).data).toEqual(DATA);
    const body = new FormData();
    body.set('content', new Blob([bytes]), filename);
    body.set('keys', JSON.stringify(KEYS));
    const response = await fetch(world.api.url + PARSE, { method: 'POST', headers: { 'x-api-key': KEY }, body });
    expect((await response.json()).data).toEqual(DATA);
  });

  test("that is an image is quoted from the model's stored transcription, with a warning", async () => {
    const reply = await parse(pngOf(INVOICE), `?filename=slip.png&${query}`);
    expect([typesOf(reply), reply.usage.model_calls]).toEqual([['transcribed'], 2]);
    const source = await world.api.get(`/v1beta/sources/${reply.basis[0].citations[0].source_id}`);
    expect(source).toMatchObject({ title: 'slip.png', text: expect.stringMatching(/Total: 1,200.*printed slip/s) });
  });

  test('at a URL is fetched once, cited by that URL, and tried again after a failure', async () => {
    const request = { content: sites.url('acme/bill'), keys: KEYS };
    expect(await refusal(request)).toMatch(/^422 content: the URL could not be read.*404/);
    sites.pages.set('acme/bill', HTML);
    const [first, second] = [await parse(request), await parse(request)];
    expect([first.data, first.basis[0].citations[0].url]).toEqual([DATA, request.content]);
    expect([first.usage.pages, second.usage.pages]).toEqual([1, 0]);
  });

  test.each(['image/png', 'application/octet-stream'])('at a URL may be an image served as %s', async (type) => {
    sites.pages.set('acme/slip.png', (response) => response.setHeader('content-type', type).end(pngOf(INVOICE)));
    expect((await parse({ content: sites.url('acme/slip.png'), keys: KEYS })).data).toEqual(DATA);
  });

  test('at a URL that robots.txt forbids is refused', async () => {
    sites.pages.set('shy/robots.txt', 'User-agent: *\nDisallow: /').set('shy/bill', HTML);
    expect(await refusal({ content: sites.url('shy/bill'), keys: KEYS })).toMatch(/^422 .*robots.txt/);
  });
});

describe('a refusal', () => {
  test.each([
    [{}, /content: is required/],
    [{ content: ' ' }, /content: must not be blank/],
    [{ content: '---', keys: 'a' }, /holds no text/],
    ['Total: 5', /add \?filename=/],
    [{ content: 7 }, /content: must be text/],
    [{ content: 'ftp://files.invalid/a' }, /http or https/],
    [{ content: 'data:image/png;base64,iVBOR…' }, /damaged data URI/],
    [{ content: dataUri('image/bmp', 'BM\0\0') }, /not a PNG, JPEG/],
    [{ content: dataUri('application/pdf', 'Access denied') }, /not a PDF/],
    [{ content: dataUri('application/pdf', '%PDF-1.4 cut') }, /damaged PDF/],
    [{ content: '<html><script>draw()</script></html>' }, /holds no text/],
    [{ content: 'a', keys: 'a', template: '{{a}}' }, /template: cannot go with keys/],
    [{ content: 'a', keys: [] }, /keys/],
    [{ content: 'a', keys: 5 }, /keys/],
    [{ content: 'a', example: {} }, /example.*at least one field/],
    [{ content: 'a', example: [{ a: 1 }] }, /example: .*wrap a list/],
    [{ content: 'a', schema: { type: 'array' } }, /schema.type: must be "object"/],
    [{ content: 'a', template: 'Hello' }, /at least one variable/],
    [{ content: 'a', suggest: 'all' }, /suggest: must be one of/],
  ])('of %j is a 422 that costs nothing', async (body, message) => {
    expect(await refusal(body)).toMatch(new RegExp(`^422 .*${message.source}`));
    expect(world.model.requests).toEqual([]);
  });

  test('of too much names the limit', async () => {
    const image = Buffer.concat([pngOf(''), Buffer.alloc(LIMITS.parseImageBytes)]);
    expect(await refusal(image, '?filename=a.png')).toMatch(/^422 .*20 MiB/);
    expect(await refusal({ content: 'a'.repeat(LIMITS.parseTextChars + 1) })).toMatch(/^422 .*1000000 characters/);
    expect(await refusal({ content: ['a'.repeat(LIMITS.jsonBodyBytes)] })).toMatch(/^422 .*8 MiB/);
    expect(await refusal({ content: 'a', keys: 'a,'.repeat(LIMITS.schemaChars) })).toMatch(/^422 .*100000 char/);
    const wide = { ['k'.repeat(100_000)]: Array(20_000).fill({ a: 1 }) };
    expect(await refusal({ content: wide, keys: 'a' })).toMatch(/^422 .*1000000 characters/);
  });

  test('of a broken form or query names it', async () => {
    const form = await world.api.send('POST', PARSE, 'content=a', { 'content-type': 'multipart/form-data' });
    expect(`${form.status} ${await form.text()}`).toMatch(/^422 .*not valid multipart/);
    expect(await refusal(Buffer.from('a'), '?filename=a.txt&schema={')).toMatch(/^422 schema: is not valid JSON/);
  });

  test.each([
    [completionReply({ content: null, refusal: 'I cannot.' }), /^502 .*declined.*I cannot/],
    [errorReply(401, 'Bad key'), /^502 .*OPENAI_API_KEY/],
    [errorReply(503, 'Overloaded', {}, { 'retry-after-ms': '1' }), /^503 .*Overloaded/],
  ])('by the model is an error with its cause (%#)', async (reply, message) => {
    world.answer = () => reply;
    expect(await refusal({ content: INVOICE, keys: KEYS })).toMatch(message);
  });

  test('of an image, open or silent, says that the model needs vision', async () => {
    expect(await refusal(pngOf(''), '?filename=a.png')).toMatch(/^422 .*saw nothing.*MUSTER_MODEL_CORE/);
    world.answer = () => errorReply(500, 'image input is not supported');
    expect(await refusal(pngOf(INVOICE), '?filename=a.png')).toMatch(/^422 .*not supported.*MUSTER_MODEL_CORE/);
  });
});

test('a client that hangs up ends the model call', async () => {
  const [arrived, ended] = [deferred<ModelCall>(), deferred<ModelCall>()];
  world.answer = async (call) => {
    arrived.resolve(call);
    await once(call.signal, 'abort');
    ended.resolve(call);
    return {};
  };
  const stop = new AbortController();
  const body = JSON.stringify({ content: INVOICE, keys: KEYS });
  const sent = fetch(world.api.url + PARSE, {
    method: 'POST',
    headers: { 'x-api-key': KEY },
    body,
    signal: stop.signal,
  });
  await arrived.promise;
  stop.abort();
  await expect(sent).rejects.toThrow();
  expect((await ended.promise).signal.aborted).toBe(true);
});

describe('with no model and no allowed hosts', () => {
  let api: Api;
  beforeAll(async () => {
    const unset =
      'OPENAI_BASE_URL OPENAI_API_KEY MUSTER_MODEL_BASE MUSTER_MODEL_CORE MUSTER_MODEL_PRO MUSTER_ALLOW_HOSTS';
    const env = Object.fromEntries(unset.split(' ').map((name) => [name, '']));
    api = new Api((await world.serve(env, '--role', 'api')).url, KEY);
  });

  test('a JSON object gives its schema, which reads labelled fields by rules', async () => {
    const { data: schema, judge } = await parse({ content: { total: 5, customer: 'Bolt' } }, '', api);
    expect([Object.keys(schema.properties), judge]).toEqual([['total', 'customer'], null]);
    const reply = await parse({ content: INVOICE, schema }, '', api);
    expect([reply.data, reply.judge, typesOf(reply)]).toEqual([DATA, 'rules', ['rules_judge']]);
  });

  test('rules say when they have not read to the end', async () => {
    const content = `${INVOICE}\n\n${'Terms apply. '.repeat(9_000)}`;
    expect(typesOf(await parse({ content, keys: KEYS }, '', api))).toEqual(['incomplete', 'rules_judge']);
  });

  test('a template that fits is filled and quoted', async () => {
    const reply = await parse({ content: HTML, template: '<p>Customer: {{who}}</p>' }, '', api);
    expect(reply).toMatchObject({ data: { who: 'Acme Anvils' }, judge: null, warnings: [] });
    expect(reply.basis[0].citations[0].excerpts).toEqual(['<p>Customer: Acme Anvils</p>']);
  });

  test.each([
    {},
    { prompt: 'The total', keys: 'total' },
    { suggest: 'schema' },
    { template: 'Dear {{customer}}' },
    { content: 'Acme owes us 1,200.', keys: 'total' },
    { content: dataUri('image/png', pngOf(INVOICE)), keys: 'total' },
  ])('%j is refused with the setting to change', async (body) => {
    expect(await refusal({ content: INVOICE, ...body }, '', api)).toMatch(/^422 .*needs a model.*OPENAI_API_KEY/);
  });

  test('a private address is not fetched', async () => {
    sites.pages.set('inside/bill', HTML);
    expect(await refusal({ content: sites.url('inside/bill'), keys: KEYS }, '', api)).toMatch(/MUSTER_ALLOW_HOSTS/);
    expect(sites.requests.join()).not.toContain('inside');
  });
});
