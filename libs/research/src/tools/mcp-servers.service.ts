import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { InvalidInputError, type Problem, ProviderError } from '#contract';
import { headerFault, McpClient, type ServerConfig, type Toolbox } from '#mcp';
import { Settings, VERSION } from '#platform';
import { seal, unseal } from './sealing.js';
import type { StoredMcpServer } from './stored-mcp-server.js';

export interface McpServerInput {
  name: string;
  url: string;
  headers?: Record<string, string>;
  allowed_tools?: string[];
}

type Credentials = Pick<ServerConfig, 'url' | 'headers'>;

/** Users' MCP servers, from a request to the database and from there to a connection. */
@Injectable()
export class McpServers implements OnApplicationShutdown {
  private readonly client: McpClient;

  constructor(private readonly settings: Settings) {
    this.client = new McpClient(settings.addressGuard, { version: VERSION });
  }

  /** Checks the servers and seals their credentials. `loc` is the path of the list. Throws `InvalidInputError`. */
  read(workspaceId: string, inputs: McpServerInput[], loc: Problem['loc']): StoredMcpServer[] {
    if (inputs.length > 0 && !this.settings.model)
      throw InvalidInputError.at(loc, 'need a model to choose their tools. Set OPENAI_API_KEY or OPENAI_BASE_URL');
    return inputs.map(({ name, url, headers = {}, allowed_tools = null }, index) => {
      if (inputs.findIndex((other) => other.name === name) < index)
        throw InvalidInputError.at([...loc, index, 'name'], `"${name}" is already the name of another server`);
      // The model names a server as the prompt shows it, where spacing is evened out.
      if (!/^\S+(?: \S+)*$/.test(name))
        throw InvalidInputError.at([...loc, index, 'name'], 'must be words with single spaces between them');
      const refusal = this.settings.addressGuard.refusal(url);
      if (refusal) throw InvalidInputError.at([...loc, index, 'url'], refusal);
      const fault = headerFault(headers);
      if (fault) throw InvalidInputError.at([...loc, index, 'headers'], fault);

      const shown = url.replace(/[?#].*/s, '');
      const hasSecrets = shown !== url || Object.keys(headers).length > 0;
      const credentials = JSON.stringify({ url, headers } satisfies Credentials);
      const sealed = hasSecrets ? seal(credentials, this.key, purposeOf(workspaceId, shown)) : null;
      return { type: 'url', name, url: shown, allowed_tools, sealed };
    });
  }

  /** Nothing is dialled until the toolbox is used. */
  open(workspaceId: string, { name, url, allowed_tools, sealed }: StoredMcpServer): Toolbox {
    const text = sealed && unseal(sealed, this.key, purposeOf(workspaceId, url));
    if (sealed && !text) {
      throw new ProviderError(
        'service',
        `The credentials of the MCP server "${name}" were encrypted with another key than this worker's. ` +
          'Give the API and every worker the same MUSTER_ENCRYPTION_KEY, then send the request again.',
      );
    }
    const credentials = text ? (JSON.parse(text) as Credentials) : { url, headers: {} };
    return this.client.toolbox(workspaceId, { name, allowedTools: allowed_tools, ...credentials });
  }

  onApplicationShutdown(): Promise<void> {
    return this.client.close();
  }

  private get key(): string {
    const { encryptionKey } = this.settings;
    if (encryptionKey) return encryptionKey;
    throw new ProviderError('service', 'MCP credentials cannot be kept without a key. Set MUSTER_ENCRYPTION_KEY.');
  }
}

/** Credentials copied to another workspace or another address do not open. */
function purposeOf(workspaceId: string, url: string): string {
  return JSON.stringify([workspaceId, url]);
}
