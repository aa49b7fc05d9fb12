import OpenAI from 'openai';
import type { ChatCompletionCreateParamsNonStreaming } from 'openai/resources/chat/completions';
import { Agent } from 'undici';
import { type Address, errorCodeOf, exchange, type HttpReply, readReply } from '#web';

const MAX_REPLY_BYTES = 16 * 1024 * 1024;

export type ChatBody = ChatCompletionCreateParamsNonStreaming;

export type Exchange = HttpReply | { kind: 'timeout' } | { kind: 'unreachable'; cause: string };

/** Sends single requests to one server. It neither retries nor judges a reply. */
export class Connection {
  private readonly agent = new Agent({ maxResponseSize: MAX_REPLY_BYTES });
  private readonly client: OpenAI;
  private readonly replies = new WeakMap<Response, HttpReply>();

  constructor(
    { baseUrl, query, authorization }: Address,
    private readonly timeoutMs: number,
  ) {
    const headers = {
      accept: 'application/json',
      'content-type': 'application/json',
      'user-agent': 'muster',
      ...(authorization && { authorization }),
    };
    // The SDK fills every option left out from the environment, and adds OPENAI_CUSTOM_HEADERS whatever it is given.
    // So each option is spelled out, and its headers, with the placeholder key it insists on, are replaced.
    this.client = new OpenAI({
      baseURL: baseUrl,
      defaultQuery: query,
      apiKey: 'unused',
      adminAPIKey: null,
      organization: null,
      project: null,
      webhookSecret: null,
      logLevel: 'off',
      maxRetries: 0,
      timeout: Math.ceil(timeoutMs),
      fetch: (url, init) => this.post(url as string, headers, init),
    });
  }

  async send(body: ChatBody, signal: AbortSignal): Promise<Exchange> {
    signal.throwIfAborted();
    const attempt = new AbortController();
    const stop = () => attempt.abort();
    const deadline = setTimeout(stop, this.timeoutMs);
    signal.addEventListener('abort', stop);
    try {
      const response = await this.client.chat.completions.create(body, { signal: attempt.signal }).asResponse();
      return this.replies.get(response) ?? { kind: 'unreachable', cause: 'no reply' };
    } catch (error) {
      signal.throwIfAborted();
      if (attempt.signal.aborted) return { kind: 'timeout' };
      return { kind: 'unreachable', cause: errorCodeOf(error) };
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener('abort', stop);
    }
  }

  async close(): Promise<void> {
    await this.agent.destroy();
  }

  /**
   * The reply goes past the SDK, which is handed an empty one. Its errors keep only `body.error`, which loses what
   * Gemini and vLLM have to say, and on Node 20 the web streams of a real `Response` cost more than the call itself.
   */
  private async post(url: string, headers: Record<string, string>, init?: RequestInit): Promise<Response> {
    const outgoing = {
      dispatcher: this.agent,
      headers,
      body: init?.body as string,
      signal: init?.signal as AbortSignal,
    };
    const empty = new Response();
    this.replies.set(empty, await exchange(new URL(url), outgoing, (reply) => readReply(reply, MAX_REPLY_BYTES)));
    return empty;
  }
}
