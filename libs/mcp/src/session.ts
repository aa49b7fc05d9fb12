import {
  Client,
  type Tool as ListedTool,
  SdkHttpError,
  StreamableHTTPClientTransport,
} from '@modelcontextprotocol/client';
import type { JsonObject } from '#contract';
import { McpFailure } from './failure.js';
import type { ServerConfig } from './toolbox.js';
import type { Wire } from './wire.js';

const GOODBYE_MS = 2_000;

export interface SessionOptions {
  version: string;
  /** For the handshake and the list of tools together. */
  connectTimeoutMs: number;
  callTimeoutMs: number;
}

/** One connection to a server, which any number of calls can share. */
export class Session {
  /** The allowed tools, once the server has listed them. */
  readonly tools: Promise<ListedTool[]>;
  private readonly client: Client;
  private readonly transport: StreamableHTTPClientTransport;
  private readonly closing = new AbortController();

  constructor(
    private readonly wire: Wire,
    { url, headers, allowedTools }: ServerConfig,
    private readonly options: SessionOptions,
  ) {
    this.client = new Client(
      { name: 'muster', version: options.version },
      // Without a logger the SDK prints what servers say to the console.
      { versionNegotiation: { mode: 'auto' }, logger: {} },
    );
    this.transport = new StreamableHTTPClientTransport(new URL(url), { fetch: wire.fetch, requestInit: { headers } });
    this.tools = wire.exchange(options.connectTimeoutMs, this.closing.signal, async (signal) => {
      await this.client.connect(this.transport, { signal });
      const { tools } = await this.client.listTools(undefined, { signal });
      return tools.filter(({ name }) => allowedTools?.includes(name) ?? true);
    });
  }

  async call(name: string, input: JsonObject, signal: AbortSignal) {
    const tool = (await this.tools).find((listed) => listed.name === name);
    if (!tool) throw new McpFailure('The server has no allowed tool of this name.');
    const { callTimeoutMs } = this.options;
    // Given an output schema, the SDK would run the server's own regular expressions, which may never return.
    const toolDefinition = { ...tool, outputSchema: undefined };
    return this.wire.exchange(callTimeoutMs, signal, (bounded) =>
      this.client.callTool({ name, arguments: input }, { signal: bounded, timeout: 2 * callTimeoutMs, toolDefinition }),
    );
  }

  /** Whether the error says that the server has forgotten this session. It should say 404, and many say 400. */
  isForgotten(error: unknown): boolean {
    return this.transport.sessionId !== undefined && error instanceof SdkHttpError && [400, 404].includes(error.status);
  }

  async close(): Promise<void> {
    this.closing.abort(new McpFailure('The connection was closed.'));
    const goodbye = this.wire.exchange(GOODBYE_MS, new AbortController().signal, () =>
      this.transport.terminateSession(),
    );
    // A server that misses the goodbye lets the session expire.
    await goodbye.catch(() => undefined);
    await this.transport.close();
  }
}
