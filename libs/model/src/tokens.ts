import { isObject, type Spending, type Usage } from '#contract';
import { countIn } from '#web';
import type { ChatBody } from './connection.js';

const USUAL_CHARS_PER_TOKEN = 4;
/** More than any tokenizer manages on real text. */
const MOST_CHARS_PER_TOKEN = 7;
/** No context window is smaller, so a lower count means that the server counts something else. */
const SMALLEST_WINDOW = 500;
/** An image is billed by its area after scaling, which the length of its encoding says nothing about. */
const USUAL_IMAGE_TOKENS = 1_000;

/** What a reply cost, or undefined if it was not billed. An answer that comes without counts is estimated. */
export function usageOf(sent: ChatBody, reply: unknown): Spending | undefined {
  if (!isObject(reply)) return undefined;
  const hasChoices = Array.isArray(reply.choices) && reply.choices.length > 0;
  if (!hasChoices && !isObject(reply.usage)) return undefined;
  const usage = isObject(reply.usage) ? reply.usage : {};
  const details = isObject(usage.prompt_tokens_details) ? usage.prompt_tokens_details : {};
  return {
    model_calls: 1,
    input_tokens: countIn(usage.prompt_tokens) ?? estimatePrompt(sent),
    cached_input_tokens: countIn(details.cached_tokens) ?? 0,
    cache_write_tokens: countIn(details.cache_write_tokens),
    output_tokens: countIn(usage.completion_tokens) ?? estimate(reply.choices ?? ''),
  };
}

/**
 * Whether the server read too few tokens to have seen the whole input, as when Ollama cuts a prompt to fit.
 * The instructions are left out of the reckoning, since some servers do not count a prefix they had cached.
 */
export function wasTruncated(input: string, { input_tokens = 0, cached_input_tokens = 0 }: Partial<Usage>): boolean {
  // Padding and ruled lines take hardly any tokens.
  const chars = input.replace(/[^\p{L}\p{N}]+/gu, ' ').length;
  return input_tokens >= SMALLEST_WINDOW && (input_tokens + cached_input_tokens) * MOST_CHARS_PER_TOKEN < chars;
}

function estimatePrompt({ messages }: ChatBody): number {
  const parts = messages.flatMap(({ content }): unknown => content);
  const texts = parts.filter((part) => !isObject(part) || part.type !== 'image_url');
  return estimate(texts) + (parts.length - texts.length) * USUAL_IMAGE_TOKENS;
}

function estimate(value: unknown): number {
  return Math.ceil(JSON.stringify(value).length / USUAL_CHARS_PER_TOKEN);
}
