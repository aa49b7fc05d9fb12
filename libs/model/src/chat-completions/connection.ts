import OpenAI, { APIConnectionTimeoutError, APIError } from 'openai';
import type { ChatCompletionCreateParamsNonStreaming } from 'openai/resources/chat/completions';
import { type Dispatcher, request } from 'undici';
import {
  type Address,
  errorCodeOf,
  type HttpReply,
  type OutboundProxy,
  OutOfTimeError,
  parseReply,
  serviceAgent,
  TimeBudget,
  untilAborted,
} from '#web';

const MAX_REPLY_BYTES = 16 * 1024 * 1024;
/** The SDK reports its own deadline and a host that cannot be reached as one error, so its deadline comes second. */
const SDK_GRACE_MS = 1_000;

export type ChatBody = ChatCompletionCreateParamsNonStreaming;

export type Exchange = HttpReply | { kind: 'timeout' } | { kind: 'unreachable'; cause: string };

class Client extends OpenAI {
  constructor({ baseUrl, query, authorization }: Address, timeout: number, fetch: typeof globalThis.fetch) {
    // The SDK fills every option left out from the environment, which holds the key of another server.
    super({
      baseURL: baseUrl,
      defaultQuery: query,
      apiKey: 'unused',
      adminAPIKey: null,
      organization: null,
      project: null,
      webhookSecret: null,
      logLevel: 'off',
      maxRetries: 0,
      timeout,
      fetch,
    });
    // Set afterwards, since the constructor would add OPENAI_CUSTOM_HEADERS to them.
    this._options.defaultHeaders = { 'user-agent': 'muster', authorization: authorization ?? null };
  }

  /** The SDK keeps only `body.error`, which loses what Gemini and vLLM have to say. */
  protected override makeStatusError(status: number, body: unknown, text: string | undefined, headers: Headers) {
    return super.makeStatusError(status, { error: body ?? text }, text, headers);
  }
}

/** Sends single requests to one server. It neither retries nor judges a reply. */
export class Connection {
  private readonly agent: Dispatcher;
  private readonly client: Client;

  constructor(
    address: Address,
    private readonly timeoutMs: number,
    proxy?: OutboundProxy,
  ) {
    this.agent = serviceAgent(proxy, { maxResponseSize: MAX_REPLY_BYTES });
    this.client = new Client(address, Math.ceil(timeoutMs) + SDK_GRACE_MS, (url, init) => this.post(url, init));
  }

  async send(body: ChatBody, signal: AbortSignal): Promise<Exchange> {
    try {
      const response = await new TimeBudget(this.timeoutMs, [signal]).spend((deadline) =>
        this.client.chat.completions.create(body, { signal: deadline }).asResponse(),
      );
      // The SDK's parser goes by the content type, which compatible servers get wrong.
      const { status, headers } = response;
      return { kind: 'reply', status, headers, body: parseReply(await response.text()) };
    } catch (error) {
      signal.throwIfAborted();
      return exchangeOf(error);
    }
  }

  async close(): Promise<void> {
    await this.agent.destroy();
  }

  /** Node's own `fetch` refuses some ports, follows redirects and gives up on a silent server after 300 s. */
  private async post(url: string | URL | Request, init?: RequestInit): Promise<Response> {
    const signal = init?.signal as AbortSignal;
    const sent = request(url as string, {
      dispatcher: this.agent,
      method: 'POST',
      headers: init?.headers as Headers,
      body: init?.body as string,
      signal,
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    // undici does not act on the signal until it has a connection.
    const { statusCode: status, headers, body } = await untilAborted(sent, signal);
    const text = await body.text();
    // A real body would go through a web stream, which costs more than all the rest of the call.
    const response = new Response(null, { status, headers: headers as Record<string, string> });
    return Object.assign(response, { text: () => Promise.resolve(text) });
  }
}

function exchangeOf(error: unknown): Exchange {
  if (error instanceof OutOfTimeError) return { kind: 'timeout' };
  if (error instanceof APIConnectionTimeoutError) return { kind: 'unreachable', cause: 'the connection timed out' };
  const { status, headers, error: body } = error instanceof APIError ? (error as APIError) : ({} as Partial<APIError>);
  return status && headers
    ? { kind: 'reply', status, headers, body }
    : { kind: 'unreachable', cause: errorCodeOf(error) };
}
