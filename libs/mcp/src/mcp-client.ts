import { LIMITS, toStorable } from '#contract';
import { type AddressGuard, hide, scrub } from '#web';
import { McpFailure } from './failure.js';
import { textsOf } from './result-text.js';
import { secretsOf } from './secrets.js';
import { SessionPool } from './session-pool.js';
import type { Session, SessionOptions } from './session.js';
import type { ServerConfig, Toolbox } from './toolbox.js';
import { Wire } from './wire.js';

const TIMEOUTS = { connectTimeoutMs: LIMITS.mcpConnectSeconds * 1_000, callTimeoutMs: LIMITS.mcpCallSeconds * 1_000 };

let sdk: ReturnType<typeof loadSdk> | undefined;

/** The SDK is slow to load, and most processes never meet an MCP server. */
async function loadSdk() {
  return { ...(await import('./session.js')), ...(await import('./sdk-failure.js')) };
}

/** Reaches users' MCP servers over Streamable HTTP. Keep one a process: it holds the connections. */
export class McpClient {
  private readonly wire: Wire;
  private readonly pool = new SessionPool();
  private readonly options: SessionOptions;

  constructor(guard: AddressGuard, options: Pick<SessionOptions, 'version'> & Partial<SessionOptions>) {
    this.wire = new Wire(guard);
    this.options = { ...TIMEOUTS, ...options };
  }

  /** A server may keep state in a session, so two owners never share one. */
  toolbox(owner: string, server: ServerConfig): Toolbox {
    const key = JSON.stringify([owner, server]);
    const secrets = secretsOf(server);
    const use = async <T>(signal: AbortSignal, work: (session: Session) => Promise<T>) => {
      const { Session, failureOf } = await (sdk ??= loadSdk());
      const open = () => new Session(this.wire, server, this.options);
      return this.pool.use(key, open, signal, work).catch((error: unknown) => {
        signal.throwIfAborted();
        throw failureOf(error, secrets);
      });
    };

    return {
      name: server.name,
      allowedTools: server.allowedTools,
      list: async (signal) =>
        (await use(signal, (session) => session.tools)).map(({ name, description = '', inputSchema }) => ({
          name: toStorable(name),
          description: hide(description, secrets),
          input: hide(JSON.stringify({ ...inputSchema, $schema: undefined }), secrets),
        })),
      call: async (tool, input, signal) => {
        const result = await use(signal, (session) => session.call(tool, input, signal));
        const texts = textsOf(result, secrets);
        if (result.isError) throw new McpFailure('The tool failed.', scrub(texts.join(' '), secrets));
        return texts;
      },
    };
  }

  async close(): Promise<void> {
    await this.pool.close();
    await this.wire.close();
  }
}
