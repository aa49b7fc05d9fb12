import { jest } from '@jest/globals';
import {
  ANSWER,
  closed,
  REQUEST,
  serve,
  setUp,
  signalled,
  TEXT,
  untilHangUp,
} from '../../../test/support/model-connection.js';
import { completionReply, errorReply, httpReply, type ModelCall } from '../../../test/stand-ins/model-server.js';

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

describe('a tier with a server of its own', () => {
  test("sends it that tier's key or none, and never another's", async () => {
    jest.replaceProperty(process, 'env', { OPENAI_API_KEY: 'shared-key' });
    const [local, hosted] = [await serve(() => ANSWER), await serve(() => ANSWER)];
    const servers = {
      base: { baseUrl: local.url, concurrency: 1 },
      pro: { baseUrl: hosted.url, apiKey: 'pro-key', concurrency: 1 },
    };
    const { ask, requests } = await setUp(() => ANSWER, { apiKey: 'shared-key', servers });
    for (const tier of ['base', 'core', 'pro'] as const) await ask({ tier });
    expect(
      [local.requests, requests, hosted.requests].map((calls) =>
        calls.map(({ model, headers }) => [model, headers.authorization]),
      ),
    ).toEqual([[['small', undefined]], [['medium', 'Bearer shared-key']], [['large', 'Bearer pro-key']]]);
  });

  test('fails by itself, naming its own setting, even when another tier has a model of the same name', async () => {
    const [broken, spare] = [await serve(() => errorReply(401, 'Bad key')), await serve(() => ({ city: 'Spare' }))];
    const { ask, seen } = await setUp(() => ANSWER, {
      models: { base: 'one', core: 'one', pro: 'one' },
      servers: { base: { baseUrl: broken.url, concurrency: 1 } },
      fallback: { baseUrl: spare.url, model: 'spare' },
    });
    expect([await ask({ tier: 'base' }), await ask()]).toEqual([{ city: 'Spare' }, ANSWER]);
    expect(seen.warnings).toMatchObject([{ message: expect.stringContaining('MUSTER_MODEL_KEY_BASE') }]);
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

  test('the client ends its calls with a transient error', async () => {
    const arrived = signalled();
    const { client, failure } = await setUp((call) => (arrived.resolve(), untilHangUp(call)));
    const call = failure();
    await arrived.promise;
    await client.close();
    expect([await call, await failure()]).toMatchObject([{ reach: 'transient' }, { reach: 'transient' }]);
  });
});
