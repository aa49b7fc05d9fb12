import type { McpServer } from '#contract';

/** An MCP server as the database keeps it. */
export interface StoredMcpServer extends Omit<McpServer, 'credentials_from'> {
  /** Its headers and its whole URL, encrypted. Null when there is nothing to hide. */
  sealed: string | null;
}

/** With `runId`, a server that has credentials names that run as their keeper. */
export function presentMcpServers(servers: StoredMcpServer[], runId?: string): McpServer[] {
  return servers.map(({ type, name, url, allowed_tools, sealed }) => ({
    type,
    name,
    url,
    allowed_tools,
    ...(runId && sealed && { credentials_from: runId }),
  }));
}
