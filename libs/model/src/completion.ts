import { isObject } from '#contract';

export interface Completion {
  /** The visible reply, without any think block. */
  content: string;
  /** Reasoning that the server filed apart from the reply. */
  reasoning: string;
  refusal: string;
  finishReason: string;
  /** The model spent output on thinking, in whatever way that shows. */
  thought: boolean;
}

const OPENS_THOUGHT = /^\s*<(think|thinking|thought|reasoning)>/i;
const CLOSES_THOUGHT = /<\/(think|thinking|thought|reasoning)>/i;

/** Undefined if the body is not a chat completion. */
export function completionOf(body: unknown): Completion | undefined {
  const choice: unknown = isObject(body) && Array.isArray(body.choices) ? body.choices[0] : undefined;
  if (!isObject(body) || !isObject(choice) || !isObject(choice.message)) return undefined;
  const { message } = choice;
  const written = textOf(message.content);
  const content = afterThinking(written);
  const reasoning = textOf(message.reasoning_content) || textOf(message.reasoning);
  const details = isObject(body.usage) ? body.usage.completion_tokens_details : undefined;
  return {
    content,
    reasoning,
    refusal: textOf(message.refusal).trim(),
    finishReason: textOf(choice.finish_reason).toLowerCase(),
    thought: content !== written || reasoning !== '' || (isObject(details) && Number(details.reasoning_tokens) > 0),
  };
}

function textOf(content: unknown): string {
  if (typeof content === 'string') return content;
  if (!Array.isArray(content)) return '';
  return content.map((part) => (isObject(part) && part.type === 'text' ? textOf(part.text) : '')).join('');
}

function afterThinking(text: string): string {
  const end = CLOSES_THOUGHT.exec(text);
  if (!end) return OPENS_THOUGHT.test(text) ? '' : text;
  // Some chat templates write the opening tag themselves. But a tag inside an answer is just part of a quoted page.
  const isAnswer = /^\s*(```\w*\s*)?\{/.test(text);
  return isAnswer ? text : text.slice(end.index + end[0].length);
}
