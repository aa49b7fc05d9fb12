import { gemini, geminiRateLimit, LLAMA, ollama } from '../../../test/stand-ins/model-quirks.js';
import { completionReply, errorReply, httpReply, type ModelCall } from '../../../test/stand-ins/model-server.js';
import {
  ANSWER,
  AT_ONCE,
  formatOf,
  inTurn,
  setUp,
  signalled,
  TEXT,
  untilHangUp,
} from '../../../test/support/model-connection.js';
import { PromptTooLongError } from './request.js';

const effortsIn = (requests: ModelCall[]) => requests.map(({ body }) => body.reasoning_effort);

describe('llama.cpp', () => {
  test('is asked one call at a time, with the same prompt, once two have filled its context together', async () => {
    const both = signalled();
    let [inFlight, most] = [0, 0];
    const { ask, requests } = await setUp(
      async () => {
        if (requests.length === 2) both.resolve();
        if (requests.length <= 2) return both.promise.then(() => LLAMA.busy);
        most = Math.max(most, ++inFlight);
        await new Promise(setImmediate);
        inFlight--;
        return ANSWER;
      },
      { concurrency: 2 },
    );
    expect(await Promise.all(Array.from({ length: 6 }, () => ask()))).toEqual(Array(6).fill(ANSWER));
    expect([most, new Set(requests.map(({ body }) => JSON.stringify(body))).size]).toEqual([1, 1]);
  });

  test('that stays busy is a transient failure that names the setting', async () => {
    const { failure } = await setUp(() => httpReply(500, LLAMA.busy.body, AT_ONCE));
    expect(await failure()).toMatchObject({
      reach: 'transient',
      message: expect.stringContaining('MUSTER_MODEL_CONCURRENCY'),
    });
  });

  test('still asks for less when one prompt cannot fit', async () => {
    expect(await (await setUp(() => LLAMA.overflow)).failure()).toBeInstanceOf(PromptTooLongError);
  });

  test.each([LLAMA.noGrammar, LLAMA.noSamplers])(
    'does without a grammar that it cannot build, for that call only (%#)',
    async (refusal) => {
      const { ask, requests } = await setUp(inTurn(refusal, ANSWER));
      expect([await ask(), await ask()]).toEqual([ANSWER, ANSWER]);
      expect(requests.map(formatOf)).toEqual(['json_schema', 'json_object', 'json_schema']);
    },
  );
});

describe('Ollama', () => {
  test('is told not to think as soon as a reply gives it away, except in the pro tier', async () => {
    const models = { base: 'one', core: 'one', pro: 'one' };
    const { ask, requests } = await setUp(ollama(ANSWER, { canThink: true }), { models });
    for (const tier of ['core', 'core', 'base', 'pro'] as const) await ask({ tier });
    expect(effortsIn(requests)).toEqual([undefined, 'none', 'none', undefined]);
  });

  test.each([
    ['low', false],
    ['minimal', true],
  ] as const)(
    'refusing the effort %s is asked without it, with a warning, and other tiers keep theirs',
    async (effort, canThink) => {
      const settings = {
        models: { base: 'one', core: 'one', pro: 'one' },
        efforts: { core: effort, base: 'none' as const },
      };
      const { ask, requests, seen } = await setUp(ollama(ANSWER, { canThink }), settings);
      for (const tier of ['core', 'core', 'base'] as const) await ask({ tier });
      expect(effortsIn(requests)).toEqual([effort, undefined, undefined, 'none']);
      expect(seen.warnings[0]).toMatchObject({ type: 'reasoning_effort_refused' });
    },
  );

  test('gets fewer calls at once after they time out in its queue', async () => {
    let [inFlight, most] = [0, 0];
    const { ask, requests } = await setUp(
      async (call) => {
        if (requests.length <= 2) return untilHangUp(call);
        most = Math.max(most, ++inFlight);
        await new Promise(setImmediate);
        inFlight--;
        return ANSWER;
      },
      { concurrency: 2, timeoutMs: 1_000 },
    );
    await Promise.all(Array.from({ length: 6 }, () => ask()));
    expect(most).toBe(1);
  });

  test('gives a call that timed out twice another try, if others were answered meanwhile', async () => {
    let tries = 0;
    const { ask } = await setUp((call) => (call.input === 'queued' && ++tries <= 2 ? untilHangUp(call) : ANSWER), {
      timeoutMs: 1_000,
    });
    expect(await Promise.all([ask({ input: 'queued' }), ask()])).toEqual([ANSWER, ANSWER]);
  });
});

describe('Gemini', () => {
  test('gets room for the thinking that it hides, which is billed', async () => {
    const { ask, requests, seen } = await setUp(gemini(ANSWER, 900));
    expect([await ask({ maxOutputTokens: 50 }), await ask({ maxOutputTokens: 50 })]).toEqual([ANSWER, ANSWER]);
    expect(requests.map(({ body }) => body.max_tokens)).toEqual([50, 4_050, 4_050]);
    expect(seen.usage.output_tokens).toBe(50 + 920 + 920);
  });

  test('is left alone for as long as the body of its 429 asks', async () => {
    const { failure, requests } = await setUp(() => geminiRateLimit('41.5s'));
    expect([await failure(), requests.length]).toMatchObject([{ reach: 'transient', retryAfterMs: 41_500 }, 1]);
  });
});

describe("OpenAI's models on another host", () => {
  test('are known by the reply when a deployment hides their name', async () => {
    const { ask, requests } = await setUp(() => completionReply({ content: TEXT }, { model: 'gpt-6-luna-2026-09-01' }));
    await ask();
    await ask();
    expect(requests[1]!.body).toMatchObject({ reasoning_effort: 'low', prompt_cache_options: { mode: 'explicit' } });
    expect(requests[1]!.body).not.toHaveProperty('temperature');
  });

  test('do without the cache mark when a gateway refuses it in other words', async () => {
    const models = { base: 'gpt-6-luna', core: 'gpt-6-luna', pro: 'gpt-6-luna' };
    const refusal = errorReply(400, 'messages.0.content: expected a string');
    const { ask, requests } = await setUp(({ body }) => (Array.isArray(body.messages[0]!.content) ? refusal : ANSWER), {
      models,
    });
    expect([await ask(), await ask(), requests.length]).toEqual([ANSWER, ANSWER, 3]);
  });
});

test('a set effort goes to any server, with room to match', async () => {
  const { ask, requests } = await setUp(() => ANSWER, { efforts: { base: 'none', core: 'high' } });
  for (const tier of ['base', 'core', 'pro'] as const) await ask({ tier });
  expect(effortsIn(requests)).toEqual(['none', 'high', undefined]);
  expect(requests.map(({ body }) => body.max_tokens)).toEqual([1_000, 25_000, 1_000]);
});
