import { once } from 'node:events';
import { jest } from '@jest/globals';
import { addUsage, NO_USAGE, type ProviderError, type Warning } from '#contract';
import {
  completionReply,
  errorReply,
  httpReply,
  type ModelCall,
  type ModelServerOptions,
  startModelServer,
} from '../../../test/stand-ins/model-server.js';
import { ModelClient, type ModelRequest, type ModelSettings, PromptTooLongError } from './index.js';

const closed = (properties: ModelRequest['schema']) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

const REQUEST: ModelRequest = {
  tier: 'core',
  name: 'capital',
  instructions: 'Name the capital.',
  input: 'Mali',
  schema: closed({ city: { type: 'string' } }),
  maxOutputTokens: 1_000,
};
const ANSWER = { city: 'Bamako' };
const TEXT = JSON.stringify(ANSWER);
const AT_ONCE = { 'retry-after-ms': '1' };

const opened: { close(): Promise<void> }[] = [];
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all(opened.splice(0).map((thing) => thing.close()));
});

async function serve(answer: ModelServerOptions['answer'], apiKey?: string) {
  const server = await startModelServer({ answer, apiKey });
  opened.push(server);
  return server;
}

function connect(baseUrl: string, settings: Partial<ModelSettings> = {}) {
  const models = { base: 'small', core: 'medium', pro: 'large' };
  const client = new ModelClient({ baseUrl, models, concurrency: 8, timeoutMs: 60_000, ...settings });
  opened.push(client);
  const seen = { usage: NO_USAGE, warnings: [] as Warning[] };
  const ask = (request: Partial<ModelRequest> = {}, signal = new AbortController().signal) =>
    client.ask(
      { ...REQUEST, ...request },
      {
        signal,
        spend: (usage) => void (seen.usage = addUsage(seen.usage, usage)),
        warn: (warning) => void seen.warnings.push(warning),
      },
    );
  const failure = (...args: Parameters<typeof ask>) =>
    ask(...args).then(
      () => Promise.reject(new Error('The call succeeded')),
      (error: ProviderError) => error,
    );
  return { client, seen, ask, failure };
}

async function setUp(answer: ModelServerOptions['answer'], settings: Partial<ModelSettings> = {}) {
  const server = await serve(answer);
  return { requests: server.requests, ...connect(server.url, settings) };
}

/** Gives the replies in turn, and the last one from then on. */
const inTurn =
  (...replies: object[]) =>
  () =>
    replies.length > 1 ? replies.shift()! : replies[0]!;

function signalled<T = void>() {
  let resolve!: (value: T) => void;
  const promise = new Promise<T>((done) => (resolve = done));
  return { promise, resolve };
}

const untilHangUp = ({ signal }: ModelCall) => once(signal, 'abort');
const formatOf = ({ body }: ModelCall) => body.response_format?.type ?? 'prompt';

describe('a call', () => {
  test("sends the tier's model a strict schema, shown in the prompt too, and counts the usage", async () => {
    const usage = { prompt_tokens: 90, completion_tokens: 7, prompt_tokens_details: { cached_tokens: 64 } };
    const { ask, requests, seen } = await setUp(() => completionReply({ content: TEXT }, { usage }));
    expect(await ask({ tier: 'pro' })).toEqual(ANSWER);
    expect(requests).toMatchObject([{ model: 'large', name: 'capital', input: 'Mali', schema: REQUEST.schema }]);
    expect(requests[0]!.body.response_format?.json_schema?.strict).toBe(true);
    expect(requests[0]!.instructions).toContain(JSON.stringify(REQUEST.schema));
    expect(seen.usage).toMatchObject({ model_calls: 1, input_tokens: 90, cached_input_tokens: 64, output_tokens: 7 });
  });

  test('estimates usage that the server leaves out', async () => {
    const { ask, seen } = await setUp(() => httpReply(200, { choices: [{ message: { content: TEXT } }] }));
    await ask();
    expect(Math.min(seen.usage.model_calls, seen.usage.input_tokens, seen.usage.output_tokens)).toBe(1);
  });

  test('takes nothing from the environment', async () => {
    const leak = 'from-the-environment';
    jest.replaceProperty(process, 'env', {
      OPENAI_API_KEY: leak,
      OPENAI_ORG_ID: leak,
      OPENAI_CUSTOM_HEADERS: `x-extra: ${leak}`,
    });
    const { ask, requests } = await setUp(() => ANSWER);
    await ask();
    expect(requests[0]!.headers.authorization).toBeUndefined();
    expect(JSON.stringify(requests[0]!.headers)).not.toContain(leak);
  });

  test('sends and returns only well-formed text', async () => {
    const { ask } = await setUp(() => ({ city: 'Ba\0mako\ud83d' }));
    const schema = closed({ city: { type: 'string', description: 'cut \ud83d' } });
    expect(await ask({ input: '\ude00 cut', instructions: 'cut \ud83d', name: 'a b', schema })).toEqual({
      city: 'Bamako\ufffd',
    });
  });
});

describe("a server's dialect", () => {
  const noSchema = errorReply(400, 'This response_format type is unavailable now');

  test('falls back to JSON mode and then to the prompt alone, once', async () => {
    const { ask, requests } = await setUp(({ body }) => (body.response_format ? noSchema : ANSWER));
    expect([await ask(), await ask()]).toEqual([ANSWER, ANSWER]);
    expect(requests.map(formatOf)).toEqual(['json_schema', 'json_object', 'prompt', 'prompt']);
  });

  test('goes down one step when many calls are refused at once, and for that model only', async () => {
    const all = signalled();
    const { ask, requests } = await setUp(async (call) => {
      if (requests.length === 8) all.resolve();
      await all.promise;
      return call.schema && call.model === 'medium' ? noSchema : ANSWER;
    });
    await Promise.all(Array.from({ length: 20 }, () => ask()));
    expect(requests.slice(8).map(formatOf)).toEqual(Array(20).fill('json_object'));
    await ask({ tier: 'base' });
    expect(formatOf(requests.at(-1)!)).toBe('json_schema');
  });

  test('is not changed by a request that fails however it is put', async () => {
    const { ask, failure, requests } = await setUp(({ input }) => (input === 'bad' ? noSchema : ANSWER));
    expect(await failure({ input: 'bad' })).toMatchObject({ reach: 'request' });
    await ask();
    expect(formatOf(requests.at(-1)!)).toBe('json_schema');
  });

  test('gives up strict mode for an oversized schema only', async () => {
    const { ask, requests } = await setUp(() => ANSWER);
    const cities = ['Bamako', ...Array.from({ length: 1_000 }, (_, n) => `City ${n}`)];
    await ask({ schema: closed({ city: { type: 'string', enum: cities } }) });
    await ask();
    expect(requests.map(formatOf)).toEqual(['json_schema', 'json_object', 'json_schema']);
  });

  test('caps output by the older name, which some servers alone honour', async () => {
    const { ask, requests } = await setUp(() => ANSWER);
    await ask();
    expect(requests[0]!.body.max_tokens).toBe(1_000);
  });

  test('switches the name of the cap and drops the temperature when told to, and remembers', async () => {
    const { ask, requests } = await setUp(({ body }) => {
      if (body.max_tokens)
        return errorReply(400, "'max_tokens' is not supported. Use 'max_completion_tokens' instead.");
      return 'temperature' in body ? errorReply(400, 'Unsupported value', { param: 'temperature' }) : ANSWER;
    });
    await ask();
    await ask();
    expect(requests.map(({ body }) => body.max_completion_tokens)).toEqual([undefined, 1_000, 1_000, 1_000]);
  });

  test('lowers a cap that the model cannot reach', async () => {
    const tooHigh = errorReply(400, 'Invalid max_tokens value, the valid range of max_tokens is [1, 8192]');
    const { ask, requests } = await setUp(({ body }) => (body.max_tokens! > 8_192 ? tooHigh : ANSWER));
    await ask({ maxOutputTokens: 20_000 });
    expect(requests.map(({ body }) => body.max_tokens)).toEqual([20_000, 8_192]);
  });
});

describe('a reply', () => {
  test.each([
    ['after a think block with a draft', { content: `<think>Perhaps {"city":"Gao"} or {</think>${TEXT}` }],
    ['after a think block with no opening tag', { content: `Hmm, {"city":"Gao"</think>\n${TEXT}` }],
    ['in a code fence amid prose', { content: `Here it is:\n\`\`\`json\n${TEXT}\n\`\`\`\nEnjoy "it.` }],
    ['in loose JSON', { content: "{city: 'Bamako',}" }],
    ['in content parts', { content: [{ type: 'text', text: TEXT }] }],
    ['filed as reasoning', { content: null, reasoning: `Not {"city":"Gao"}. So: ${TEXT}` }],
    ['filed as reasoning_content', { content: '', reasoning_content: TEXT }],
  ])('is understood %s', async (_, message) => {
    const { ask, requests } = await setUp(() => completionReply(message));
    expect(await ask()).toEqual(ANSWER);
    expect(requests).toHaveLength(1);
  });

  test('may quote tags, fences and braces', async () => {
    const answer = { city: '<think> ``` } \\" </think> {' };
    expect(await (await setUp(() => answer)).ask()).toEqual(answer);
  });

  test.each([
    ['empty', { content: null }],
    ['half an object that claims to be finished', { content: '{"city":"Bam' }],
    ['a draft in an unclosed think block', { content: `<think>${TEXT}` }],
    ['a draft in the reasoning', { content: null, reasoning: `${TEXT} cannot be right.` }],
    ['never valid', { content: '{"city":7}' }],
  ])('that is %s fails after three billed tries', async (_, message) => {
    const { failure, seen } = await setUp(() => completionReply(message));
    expect(await failure()).toMatchObject({ reach: 'request', message: expect.stringContaining('no valid answer') });
    expect(seen.usage.model_calls).toBe(3);
  });

  test('that omits a required property is asked for again with the faults quoted', async () => {
    const { ask, requests } = await setUp(inTurn({ town: 'Bamako' }, ANSWER));
    expect(await ask()).toEqual(ANSWER);
    expect(requests[1]!.body.messages.slice(2)).toEqual([
      { role: 'assistant', content: '{"town":"Bamako"}' },
      { role: 'user', content: expect.stringContaining("must have required property 'city'") },
    ]);
  });

  test('cut off by the limit is never repaired, and is retried twice with more room', async () => {
    const cut = completionReply({ content: `{"city":"Bam"${' '.repeat(900)}` }, { finishReason: 'length' });
    const { failure, requests, seen } = await setUp(() => cut);
    expect(await failure()).toMatchObject({ reach: 'request', message: expect.stringContaining('output limit') });
    expect(requests.map(({ body }) => body.max_tokens)).toEqual([1_000, 2_000, 4_000]);
    expect(seen.usage.model_calls).toBe(3);
  });

  test('used up by reasoning earns this call and later ones room for it', async () => {
    const spent = completionReply({ content: '', reasoning: 'Let me see' }, { finishReason: 'length' });
    const { ask, requests } = await setUp(inTurn(spent, ANSWER));
    expect([await ask(), await ask()]).toEqual([ANSWER, ANSWER]);
    expect(requests.map(({ body }) => body.max_tokens)).toEqual([1_000, 5_000, 5_000]);
  });

  test('loses its room for reasoning when only that overflows the context', async () => {
    const { ask } = await setUp(({ body }) =>
      body.max_tokens! > 4_096
        ? errorReply(400, "This model's maximum context length is 4096 tokens.")
        : completionReply({ content: TEXT, reasoning: 'Easy' }),
    );
    expect([await ask(), await ask()]).toEqual([ANSWER, ANSWER]);
  });

  test('to a silently shortened prompt is refused with a warning', async () => {
    const usage = { prompt_tokens: 2_050, completion_tokens: 5 };
    const { ask, failure, seen } = await setUp(() => completionReply({ content: TEXT }, { usage }));
    const sentence = 'Mali exports gold and cotton. ';
    expect(await failure({ input: sentence.repeat(1_100) })).toBeInstanceOf(PromptTooLongError);
    expect(seen).toMatchObject({ warnings: [{ type: 'prompt_truncated' }], usage: { model_calls: 1 } });
    expect(await ask({ input: sentence.repeat(250) + '-'.repeat(30_000) })).toEqual(ANSWER);
  });
});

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
    expect(await failure()).toMatchObject({ reach: 'passing', message: expect.stringContaining('503: Overloaded') });
    expect([requests.length, seen.usage]).toEqual([3, NO_USAGE]);
  });

  test.each<Record<string, string>>([
    { 'retry-after': '600' },
    { 'retry-after-ms': '600000', 'retry-after': '1' },
    { 'retry-after': 'Fri, 01 Jan 2027 00:10:00 GMT' },
  ])('with the long wait %j is handed on at once', async (headers) => {
    jest.spyOn(Date, 'now').mockReturnValue(Date.UTC(2027, 0, 1));
    const { failure, requests } = await setUp(() => errorReply(429, 'Later', {}, headers));
    expect(await failure()).toMatchObject({ reach: 'passing', retryAfterMs: 600_000 });
    expect(requests).toHaveLength(1);
  });

  test('from a body that never ends comes at the deadline', async () => {
    async function* drip(call: ModelCall) {
      yield ' ';
      await untilHangUp(call);
    }
    const { failure } = await setUp((call) => httpReply(200, drip(call)), { timeoutMs: 200 });
    expect(await failure()).toMatchObject({ reach: 'passing', message: expect.stringMatching(/_TIMEOUT_SECONDS/) });
  });
});

describe('stopping', () => {
  const reason = new Error('Cancelled');

  test('hangs up on a call in flight and drops one that waits for a slot', async () => {
    const arrived = signalled<ModelCall>();
    const answer = (call: ModelCall) => (call.input === 'Mali' ? ANSWER : (arrived.resolve(call), untilHangUp(call)));
    const { ask, failure, requests } = await setUp(answer, { concurrency: 1 });
    const [first, second] = [new AbortController(), new AbortController()];
    const inFlight = failure({ input: 'first' }, first.signal);
    const waiting = failure({ input: 'second' }, second.signal);
    const hungUp = untilHangUp(await arrived.promise);
    second.abort(reason);
    expect(await waiting).toBe(reason);
    first.abort(reason);
    expect(await inFlight).toBe(reason);
    await hungUp;
    await ask();
    expect(requests.map(({ input }) => input)).toEqual(['first', 'Mali']);
  });

  test('ends a backoff', async () => {
    const busy = httpReply(200, { error: { code: 429 }, usage: { prompt_tokens: 1 } }, { 'retry-after': '20' });
    const { client, requests } = await setUp(() => busy);
    const stop = new AbortController();
    const spend = () => void setImmediate(() => stop.abort(reason));
    await expect(client.ask(REQUEST, { signal: stop.signal, spend, warn() {} })).rejects.toBe(reason);
    expect(requests).toHaveLength(1);
  });

  test('the client ends its calls with a passing error', async () => {
    const arrived = signalled();
    const { client, failure } = await setUp((call) => (arrived.resolve(), untilHangUp(call)));
    const call = failure();
    await arrived.promise;
    await client.close();
    expect([await call, await failure()]).toMatchObject([{ reach: 'passing' }, { reach: 'passing' }]);
  });
});

describe('the fallback model', () => {
  const SPARE = { city: 'Spare' };

  async function withFallback(primary: ModelServerOptions['answer'], spare: object = SPARE, concurrency = 8) {
    const second = await serve(() => spare);
    const fallback = { baseUrl: second.url, model: 'spare' };
    return { spares: second.requests, ...(await setUp(primary, { apiKey: 'primary-key', fallback, concurrency })) };
  }

  test("answers for an unusable primary, with a warning, and never gets the primary's key", async () => {
    const { ask, seen, spares } = await withFallback(() => errorReply(401, 'Bad key'));
    expect(await ask()).toEqual(SPARE);
    expect(spares[0]!.headers.authorization).toBeUndefined();
    expect(seen.warnings).toEqual([
      { type: 'fallback_model', message: expect.stringMatching(/"spare".*OPENAI_API_KEY/) },
    ]);
  });

  test('answers for a primary that hangs up', async () => {
    const broken = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error('Gone')) }) };
    const { ask, seen } = await withFallback(() => httpReply(200, broken));
    expect(await ask()).toEqual(SPARE);
    expect(seen.warnings[0]!.message).toMatch(/could not be reached.*OPENAI_BASE_URL/);
  });

  test('spares later calls the dead primary, until one finds it well again', async () => {
    let reply: object = errorReply(503, 'Down', {}, AT_ONCE);
    const { ask, requests } = await withFallback(() => reply);
    const start = Date.now();
    const askMany = () => Promise.all([ask(), ask(), ask()]);
    await ask();
    expect([await askMany(), requests.length]).toEqual([[SPARE, SPARE, SPARE], 3]);

    jest.spyOn(Date, 'now').mockReturnValue(start + 600_000);
    expect([await askMany(), requests.length]).toEqual([[SPARE, SPARE, SPARE], 4]);

    reply = ANSWER;
    jest.spyOn(Date, 'now').mockReturnValue(start + 1_200_000);
    expect([await ask(), await askMany()]).toEqual([ANSWER, [ANSWER, ANSWER, ANSWER]]);
  });

  test('takes over the calls already queued for a dead primary', async () => {
    const { ask, requests, spares } = await withFallback(() => errorReply(503, 'Down', {}, AT_ONCE), SPARE, 1);
    await Promise.all(Array.from({ length: 20 }, () => ask()));
    expect(spares).toHaveLength(20);
    expect(requests.length).toBeLessThanOrEqual(4);
  });

  test('is not asked what the primary refused', async () => {
    const { ask, failure, spares } = await withFallback(
      inTurn(errorReply(400, 'No', { code: 'content_filter' }), ANSWER),
    );
    expect([(await failure()).reach, await ask(), spares]).toEqual(['request', ANSWER, []]);
  });

  test('failing too gives both causes, and is passing while either may recover', async () => {
    const down = errorReply(503, 'Down', {}, { 'retry-after': '90' });
    const { failure } = await withFallback(() => down, errorReply(401, 'Bad key'));
    const message = expect.stringMatching(/Down.*MUSTER_FALLBACK_API_KEY/);
    expect(await failure()).toMatchObject({ reach: 'passing', retryAfterMs: 90_000, message });
  });
});
