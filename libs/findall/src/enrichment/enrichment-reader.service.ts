import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { InvalidInputError, NotFoundError, type Problem } from '#contract';
import { McpServers, presentMcpServers, type StoredMcpServer } from '#research';
import type { RunRef } from '#runs';
import { expandShorthand, readOutputSchema } from '#schema';
import type { EnrichmentInput } from '../requests/inputs.js';
import { FindAllStore } from '../run/findall-store.service.js';
import type { NewEnrichment } from './enrichments.js';

type Loc = Problem['loc'];

/** From an enrichment in a request to the form that a run keeps. */
@Injectable()
export class EnrichmentReader {
  constructor(
    private readonly store: FindAllStore,
    private readonly servers: McpServers,
  ) {}

  async readAll(workspaceId: string, inputs: EnrichmentInput[]): Promise<NewEnrichment[]> {
    const enrichments = [];
    for (const [index, input] of inputs.entries())
      enrichments.push(await this.read(workspaceId, input, ['body', 'enrichments', index]));
    return enrichments;
  }

  async read(workspaceId: string, input: EnrichmentInput, loc: Loc): Promise<NewEnrichment> {
    const { processor = 'core', output_schema, name, description, mcp_servers = [] } = input;
    const shortForm = name && {
      type: 'object',
      properties: { [name]: { type: 'string', description: description ?? name } },
    };
    const json_schema = output_schema?.json_schema ?? shortForm;
    if (json_schema === undefined)
      throw InvalidInputError.at([...loc, 'output_schema'], 'is required, unless name and description are given');
    readOutputSchema(json_schema, [...loc, 'output_schema', 'json_schema']);

    const servers = this.servers.read(workspaceId, mcp_servers, [...loc, 'mcp_servers']);
    for (const [index, server] of servers.entries()) {
      const id = mcp_servers[index]?.credentials_from;
      const at = [...loc, 'mcp_servers', index, 'credentials_from'];
      if (id !== undefined) server.sealed ??= await this.keptCredentials({ workspaceId, id }, server, at);
    }
    return {
      processor,
      output_schema: { type: 'json', json_schema: expandShorthand(json_schema) },
      ...(servers.length > 0 && { mcp_servers: servers }),
    };
  }

  /** They are lent only to the very same server, so no one can send them elsewhere or use them for other tools. */
  private async keptCredentials(ref: RunRef, server: StoredMcpServer, loc: Loc): Promise<string> {
    const run = await this.store.find(ref).catch((error: unknown) => {
      if (error instanceof NotFoundError) return null;
      throw error;
    });
    const kept = (run?.enrichments ?? [])
      .flatMap(({ mcp_servers = [] }) => mcp_servers)
      .find((other) => isDeepStrictEqual(presentMcpServers([other]), presentMcpServers([server])));
    if (kept?.sealed) return kept.sealed;
    throw InvalidInputError.at(
      loc,
      'names no run with credentials for a server of this name, url and allowed_tools. Send headers in its place',
    );
  }
}
