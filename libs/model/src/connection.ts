import OpenAI, { APIError } from 'openai';
import type { ChatCompletionCreateParamsNonStreaming } from 'openai/resources/chat/completions';
import { Agent, fetch } from 'undici';
import { type Address, errorCodeOf, type HttpReply, parseReply } from '#web';

const MAX_REPLY_BYTES = 16 * 1024 * 1024;

export type ChatBody = ChatCompletionCreateParamsNonStreaming;

export type Exchange = HttpReply | { kind: 'timeout' } | { kind: 'unreachable'; cause: string };

class StatusError extends APIError<number, Headers> {
  constructor(readonly reply: HttpReply & { headers: Headers }) {
    super(reply.status, undefined, undefined, reply.headers);
  }
}

/** The SDK's own errors keep only `body.error`, which loses what Gemini and vLLM have to say. */
class WholeBodyClient extends OpenAI {
  protected override makeStatusError(
    status: number,
    json: object | undefined,
    text: string | undefined,
    headers: Headers,
  ) {
    return new StatusError({ kind: 'reply', status, headers, body: json ?? text });
  }
}

/** Sends single requests to one server. It neither retries nor judges a reply. */
export class Connection {
  // undici gives up after 300 s unless told not to. The attempt's deadline is the only one wanted.
  private readonly agent = new Agent({ headersTimeout: 0, bodyTimeout: 0, maxResponseSize: MAX_REPLY_BYTES });
  private readonly client: OpenAI;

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
    this.client = new WholeBodyClient({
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
      fetch: (url, init) =>
        fetch(url as string, {
          method: init?.method,
          body: init?.body as string,
          signal: init?.signal,
          headers,
          redirect: 'manual',
          dispatcher: this.agent,
        }) as Promise<unknown> as Promise<Response>,
    });
  }

  async send(body: ChatBody, signal: AbortSignal): Promise<Exchange> {
    signal.throwIfAborted();
    const attempt = new AbortController();
    const stop = () => attempt.abort();
    // The SDK's timer stops at the headers, so it would let a body drip for ever.
    const deadline = setTimeout(stop, this.timeoutMs);
    signal.addEventListener('abort', stop);
    try {
      const response = await this.client.chat.completions.create(body, { signal: attempt.signal }).asResponse();
      return {
        kind: 'reply',
        status: response.status,
        headers: response.headers,
        body: parseReply(await response.text()),
      };
    } catch (error) {
      signal.throwIfAborted();
      if (attempt.signal.aborted) return { kind: 'timeout' };
      return error instanceof StatusError ? error.reply : { kind: 'unreachable', cause: errorCodeOf(error) };
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener('abort', stop);
    }
  }

  async close(): Promise<void> {
    await this.agent.destroy();
  }
}
