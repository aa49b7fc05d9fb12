import { jest } from '@jest/globals';
import { ANSWER, AT_ONCE, inTurn, serve, setUp } from '../../../test/support/model-connection.js';
import { errorReply, httpReply, type ModelServerOptions } from '../../../test/stand-ins/model-server.js';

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

  test('refusing a request leaves it for the primary to answer later', async () => {
    const refusal = errorReply(400, 'Filtered', { code: 'content_filter' });
    const { failure } = await withFallback(() => errorReply(503, 'Down', {}, AT_ONCE), refusal);
    expect(await failure()).toMatchObject({ reach: 'transient', message: expect.stringMatching(/Down.*filter/) });
  });

  test('failing too gives both causes, and is transient while either may recover', async () => {
    const down = errorReply(503, 'Down', {}, { 'retry-after': '90' });
    const { failure } = await withFallback(() => down, errorReply(401, 'Bad key'));
    const message = expect.stringMatching(/Down.*MUSTER_FALLBACK_API_KEY/);
    expect(await failure()).toMatchObject({ reach: 'transient', retryAfterMs: 90_000, message });
  });
});
