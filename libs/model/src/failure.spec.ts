import { jest } from '@jest/globals';
import { NO_USAGE } from '#contract';
import { completionReply, errorReply, httpReply, type ModelCall } from '../../../test/stand-ins/model-server.js';
import {
  ANSWER,
  AT_ONCE,
  closed,
  connect,
  inTurn,
  serve,
  setUp,
  TEXT,
  untilHangUp,
} from '../../../test/support/model-connection.js';
import { PromptTooLongError } from './request.js';

describe('a failure', () => {
  const gemini = (code: number, message: string) => httpReply(code, [{ error: { code, message, status: 'INVALID' } }]);

  test.each([
    ['a refusal', completionReply({ content: null, refusal: 'I cannot.' }), 'request', /declined.*I cannot/],
    ['a filtered answer', completionReply({ content: TEXT }, { finishReason: 'content_filter' }), 'request', /filter/],
    ['a filtered prompt', errorReply(400, 'Filtered', { code: 'content_filter' }), 'request', /content filter/],
    ['moderation', errorReply(403, 'Your input was flagged', { code: 403 }), 'request', /content filter/],
    ["Gemini's 400", gemini(400, 'Unknown name "top_k"'), 'request', /Unknown name "top_k"/],
    ['a 500 not to be retried', errorReply(500, 'Never', {}, { 'x-should-retry': 'false' }), 'request', /Never/],
    ["Gemini's bad key", gemini(400, 'API key not valid.'), 'service', /OPENAI_API_KEY/],
    ['a barred region', errorReply(403, 'Region not supported'), 'service', /Region.*OPENAI_API_KEY/],
    ['no quota', errorReply(429, 'Pay', { type: 'insufficient_quota' }), 'service', /no credit.*OPENAI_API_KEY/],
    ['a spend limit', errorReply(429, 'Pay', { code: 'project_spend_limit_exceeded' }), 'service', /no credit/],
    ['a 402', errorReply(402, 'Insufficient credits'), 'service', /no credit/],
    ['no such model', httpReply(404, { error: 'model not found' }), 'service', /"medium".*MUSTER_MODEL_CORE/],
    ['a wrong path', httpReply(404, '404 page not found'), 'service', /OPENAI_BASE_URL/],
    ['a web page', httpReply(200, '<html>', { 'content-type': 'text/html' }), 'service', /OPENAI_BASE_URL/],
    ['a redirect', httpReply(307, '', { location: '/v2' }), 'service', /OPENAI_BASE_URL/],
  ])('from %s is not retried, and says how far it reaches', async (_, reply, reach, message) => {
    const { failure, requests } = await setUp(() => reply);
    expect(await failure()).toMatchObject({ reach, message: expect.stringMatching(message) });
    expect(requests).toHaveLength(1);
  });

  test("from a schema outside the subset shows the provider's message and is not retried", async () => {
    const { failure, requests } = await setUp(() => ANSWER);
    const error = await failure({ schema: closed({ city: { type: 'string', format: 'uri' } }) });
    expect(error).toMatchObject({ reach: 'request', message: expect.stringContaining("'uri' is not a valid format") });
    expect(requests).toHaveLength(1);
  });

  test.each([
    errorReply(400, 'Too much', { code: 'context_length_exceeded' }),
    errorReply(400, 'Too much', { code: 400, type: 'exceed_context_size_error' }),
    httpReply(400, { object: 'error', message: "This model's maximum context length is 4096 tokens." }),
    errorReply(429, 'Request too large for medium on tokens per min', { code: 'rate_limit_exceeded' }),
    httpReply(413, '<html>'),
  ])('from overflow asks the caller for less (%#)', async (reply) => {
    expect(await (await setUp(() => reply)).failure()).toBeInstanceOf(PromptTooLongError);
  });

  test('from a wrong key names the setting but not the key', async () => {
    const server = await serve(() => ANSWER, 'right');
    const { reach, message } = await connect(server.url, { apiKey: 'hunter2-hunter2' }).failure();
    expect([reach, message]).toEqual(['service', expect.stringMatching(/provided: \[hidden\].*OPENAI_API_KEY/)]);
    expect(await connect(server.url, { apiKey: 'right\n' }).ask()).toEqual(ANSWER);
  });

  test("hides the address's credentials and other keys that the server echoes", async () => {
    const server = await serve(({ url, headers }) =>
      errorReply(400, `${url} ${headers.authorization} p@ss sk-proj-abcdef12 ab****yz http://u:v@upstream.test`),
    );
    const { message } = await connect(`${server.url.replace('//', '//me:p%40ss@')}?key=t0ken`).failure();
    expect(server.requests[0]!.headers.authorization).toBe(`Basic ${btoa('me:p@ss')}`);
    expect(message).toContain('completions?key=[hidden] Basic [hidden] [hidden] [hidden] [hidden] http://[hidden]@up');
  });

  test('from an address that is no URL names the setting', () => {
    expect(() => connect('localhost:11434')).toThrow(/^OPENAI_BASE_URL must be/);
  });

  test.each([
    ['a 429', errorReply(429, 'Slow down', {}, AT_ONCE)],
    ['a 429 inside a 200', httpReply(200, { error: { code: 429, message: 'Slow down' } })],
    ['an error inside a choice', httpReply(200, { choices: [{ finish_reason: 'error', message: { content: '{}' } }] })],
    ['a 502 in HTML', httpReply(502, '<html>', { 'retry-after': '0' })],
    ['half a body', httpReply(200, '{"choices":[')],
    ['a 402 with a wait', errorReply(402, 'In flight', {}, { 'retry-after': '0' })],
    ['a 400 to be retried', errorReply(400, 'Again', {}, { ...AT_ONCE, 'x-should-retry': 'true' })],
  ])('from %s passes', async (_, reply) => {
    const { ask, requests } = await setUp(inTurn(reply, ANSWER));
    expect(await ask()).toEqual(ANSWER);
    expect(requests[1]!.body).toEqual(requests[0]!.body);
  });

  test('that lasts is handed on after a few tries, none of them billed', async () => {
    const { failure, requests, seen } = await setUp(() => errorReply(503, 'Overloaded', {}, AT_ONCE));
    expect(await failure()).toMatchObject({ reach: 'transient', message: expect.stringContaining('503: Overloaded') });
    expect([requests.length, seen.usage]).toEqual([3, NO_USAGE]);
  });

  test.each<Record<string, string>>([
    { 'retry-after': '600' },
    { 'retry-after-ms': '600000', 'retry-after': '1' },
    { 'retry-after': 'Fri, 01 Jan 2027 00:10:00 GMT' },
  ])('with the long wait %j is handed on at once', async (headers) => {
    jest.spyOn(Date, 'now').mockReturnValue(Date.UTC(2027, 0, 1));
    const { failure, requests } = await setUp(() => errorReply(429, 'Later', {}, headers));
    expect(await failure()).toMatchObject({ reach: 'transient', retryAfterMs: 600_000 });
    expect(requests).toHaveLength(1);
  });

  test('from a body that never ends comes at the deadline', async () => {
    async function* drip(call: ModelCall) {
      yield ' ';
      await untilHangUp(call);
    }
    const { failure } = await setUp((call) => httpReply(200, drip(call)), { timeoutMs: 200 });
    expect(await failure()).toMatchObject({ reach: 'transient', message: expect.stringMatching(/_TIMEOUT_SECONDS/) });
  });
});
