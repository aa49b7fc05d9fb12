import { toStorable } from '#contract';
import type { ChatBody } from './connection.js';
import type { Dialect } from './dialect.js';
import { dataUrlOf } from './image.js';
import { correctionPrompt, shapePrompt } from './prompts.js';
import type { ModelRequest } from './request.js';

const EFFORT = { base: 'low', core: 'low', pro: 'medium' } as const;
/** Not zero, at which a model that falls into a loop does so again on every retry. */
const TEMPERATURE = 0.2;

/** One message to a model: the request, and what earlier replies to it have taught. */
export interface Turn {
  model: string;
  request: ModelRequest;
  /** The limit on reasoning and answer together. */
  cap: number;
  correction?: { reply: string; faults: string[] };
}

export function chatBody(turn: Turn, dialect: Dialect): ChatBody {
  const { extras, capNames, maxCap } = dialect;
  return {
    model: turn.model,
    messages: messagesOf(turn, dialect),
    ...formatOf(turn.request, dialect),
    [capNames[0] ?? 'max_tokens']: Math.min(turn.cap, maxCap),
    ...(extras.includes('temperature') && { temperature: TEMPERATURE }),
    ...(extras.includes('reasoning_effort') && { reasoning_effort: EFFORT[turn.request.tier] }),
    // Left to itself, OpenAI writes each whole prompt to its cache at a surcharge, though only the start recurs.
    ...(extras.includes('prompt_cache') && { prompt_cache_options: { mode: 'explicit' } }),
  };
}

function messagesOf({ request, correction }: Turn, { format, showsSchema, extras }: Dialect): ChatBody['messages'] {
  const isShown = showsSchema && format === 'json_schema';
  const text = toStorable(isShown ? request.instructions : `${request.instructions}\n\n${shapePrompt(request.schema)}`);
  const messages: ChatBody['messages'] = [
    {
      role: 'system',
      content: extras.includes('prompt_cache')
        ? [{ type: 'text', text, prompt_cache_breakpoint: { mode: 'explicit' } }]
        : text,
    },
    userMessageOf(request),
  ];
  if (!correction) return messages;
  return [
    ...messages,
    // Some servers refuse an empty message, and some refuse two user messages in a row.
    { role: 'assistant', content: toStorable(correction.reply).trim() || '(empty)' },
    { role: 'user', content: toStorable(correctionPrompt(correction.faults)) },
  ];
}

function userMessageOf({ input, images = [] }: ModelRequest): ChatBody['messages'][number] {
  const text = toStorable(input);
  // Servers without vision may refuse a list of parts, even one of text alone.
  if (images.length === 0) return { role: 'user', content: text };
  const parts = images.map((image) => ({ type: 'image_url' as const, image_url: { url: dataUrlOf(image) } }));
  return { role: 'user', content: [{ type: 'text', text }, ...parts] };
}

function formatOf({ name, schema }: ModelRequest, { format }: Dialect): Pick<ChatBody, 'response_format'> {
  if (format === 'prompt') return {};
  if (format === 'json_object') return { response_format: { type: 'json_object' } };
  const legalName = name.replace(/[^\w-]/g, '_').slice(0, 64) || 'answer';
  return { response_format: { type: 'json_schema', json_schema: { name: legalName, strict: true, schema } } };
}
