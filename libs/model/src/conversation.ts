import { clip, type JsonObject, ProviderError } from '#contract';
import { answerIn } from './answer.js';
import type { ServerContext, ModelServer } from './model-server.js';
import type { Completed, Completion, Turn } from './protocol.js';
import { AnswerTooLongError, type ModelRequest, PromptTooLongError } from './request.js';
import type { ReasoningEffort } from './settings.js';
import { wasTruncated } from './truncation.js';

const MAX_CUT_OFFS = 2;
const MAX_CORRECTIONS = 2;
const MAX_QUOTED_REPLY_CHARS = 8_000;
const REASONING_ROOM = { base: 4_000, core: 4_000, pro: 12_000 };
const ROOM_FOR_EFFORT = { none: 0, minimal: 0, low: 0, medium: 12_000, high: 24_000, xhigh: 48_000, max: 48_000 };

/** One model on one server. */
export interface Route {
  server: ModelServer;
  model: string;
  effort?: ReasoningEffort;
}

/** Asks one model until it gives a valid answer or has had its chances. */
export async function converse(
  { server, model, effort }: Route,
  request: ModelRequest,
  context: ServerContext,
): Promise<JsonObject> {
  const asked = { model, effort, request };
  const room = () =>
    server.thinks(asked) ? Math.max(REASONING_ROOM[request.tier], ROOM_FOR_EFFORT[effort ?? 'none']) : 0;
  const opened = await open(server, { ...asked, cap: request.maxOutputTokens + room() }, context);
  checkWholePromptRead(opened, context);

  let { turn, completion } = opened;
  for (let cutOffs = 0, corrections = 0; ; { completion } = await server.complete(turn, context)) {
    checkNotDeclined(completion, model, server);
    if (completion.ending === 'cut_off') {
      if (++cutOffs > MAX_CUT_OFFS) {
        throw new AnswerTooLongError(`The model "${model}" reached its output limit ${cutOffs} times running.`);
      }
      turn = { ...turn, cap: Math.max(turn.cap * 2, request.maxOutputTokens + room()) };
      continue;
    }
    const answer = answerIn(completion, request.schema, request.hints);
    if (answer.ok) return answer.value;
    if (++corrections > MAX_CORRECTIONS) {
      const faults = server.scrub(answer.faults.join('; '));
      throw new ProviderError(
        'request',
        `The model "${model}" gave no valid answer in ${corrections} tries: ${faults}.`,
      );
    }
    turn = { ...turn, correction: { reply: clip(completion.content, MAX_QUOTED_REPLY_CHARS), faults: answer.faults } };
  }
}

async function open(server: ModelServer, turn: Turn, context: ServerContext): Promise<Completed & { turn: Turn }> {
  try {
    return { ...(await server.complete(turn, context)), turn };
  } catch (error) {
    // vLLM counts the cap against the context, so the room for reasoning may be all that does not fit.
    const cap = turn.request.maxOutputTokens;
    if (error instanceof PromptTooLongError && turn.cap > cap) return open(server, { ...turn, cap }, context);
    throw error;
  }
}

function checkWholePromptRead({ turn, usage }: Completed & { turn: Turn }, context: ServerContext): void {
  if (!wasTruncated(turn.request.input, usage)) return;
  const message = `The model "${turn.model}" read only part of a prompt. Give it a larger context window (on Ollama, set OLLAMA_CONTEXT_LENGTH).`;
  context.warn({ type: 'prompt_truncated', message });
  throw new PromptTooLongError(message);
}

function checkNotDeclined({ refusal, ending }: Completion, model: string, server: ModelServer): void {
  if (ending === 'declined') {
    throw new ProviderError('request', `The model "${model}" declined to answer. ${server.scrub(refusal)}`.trimEnd());
  }
  if (ending === 'filtered') {
    throw new ProviderError('request', `The answer of the model "${model}" was stopped by a content filter.`);
  }
}
