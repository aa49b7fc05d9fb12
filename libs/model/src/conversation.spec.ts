import { completionReply, errorReply } from '../../../test/stand-ins/model-server.js';
import { ANSWER, inTurn, setUp, TEXT } from '../../../test/support/model-connection.js';
import { PromptTooLongError } from './request.js';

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
