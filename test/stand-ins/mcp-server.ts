import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { NodeStreamableHTTPServerTransport, toNodeHandler } from '@modelcontextprotocol/node';
import { type CallToolResult, createMcpHandler, McpServer } from '@modelcontextprotocol/server';
import { z } from 'zod';
import { listen } from './listen.js';

export interface McpRequest {
  /** The JSON-RPC method, or the HTTP method when there is no body. */
  method: string;
  params?: { name?: string; arguments?: object };
  url: string;
  headers: IncomingHttpHeaders;
  /** Settles when the reply is over or the client has hung up. */
  closed: Promise<unknown>;
}

export type ToolHandler = (name: string) => CallToolResult | Promise<CallToolResult>;

export interface McpServerOptions {
  /** Each takes one argument, `name`. */
  tools: Record<string, ToolHandler>;
  /** Speak the 2025 protocol, with sessions and streamed replies, in place of the stateless one of 2026. */
  sessions?: boolean;
  /** Returns something when it has answered in the server's place. */
  intercept?(request: McpRequest, response: ServerResponse): unknown;
}

export const said = (...texts: string[]): CallToolResult => ({
  content: texts.map((text) => ({ type: 'text', text })),
});

/** A real MCP server, built with the official SDK. */
export async function startMcpServer({ tools, sessions = false, intercept }: McpServerOptions) {
  const build = () => {
    const mcp = new McpServer({ name: 'stand-in', version: '1.0.0' });
    for (const [tool, handle] of Object.entries(tools)) {
      const inputSchema = z.object({ name: z.string().describe("The company's name") });
      mcp.registerTool(tool, { description: `The ${tool} tool.`, inputSchema }, ({ name }) => handle(name));
    }
    return mcp;
  };
  const stateless = toNodeHandler(createMcpHandler(build));
  const transports = new Map<string, NodeStreamableHTTPServerTransport>();
  const newTransport = async () => {
    const transport = new NodeStreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => void transports.set(id, transport),
    });
    await build().connect(transport);
    return transport;
  };

  const requests: McpRequest[] = [];
  const server = createServer(async (incoming, response) => {
    const { url = '', headers, method } = incoming;
    const closed = once(response, 'close');
    const body = JSON.parse((await text(incoming).catch(() => '')) || 'null') ?? undefined;
    const request = { method: body?.method ?? method, params: body?.params, url, headers, closed };
    requests.push(request);
    if (intercept?.(request, response)) return;
    if (!sessions) return stateless(incoming, response, body);
    const id = headers['mcp-session-id'];
    const transport = id ? transports.get(String(id)) : await newTransport();
    return transport ? transport.handleRequest(incoming, response, body) : response.writeHead(404).end();
  });
  const { origin, close } = await listen(server);

  return {
    url: `${origin}/mcp`,
    requests,
    asked: (method: string) => requests.filter((request) => request.method === method),
    forgetSessions: () => transports.clear(),
    async close() {
      await Promise.all([...transports.values()].map((transport) => transport.close()));
      await close();
    },
  };
}

/** For one suite: starts servers that are closed after each test. */
export function useMcpServers(): typeof startMcpServer {
  const started: { close(): Promise<void> }[] = [];
  afterEach(() => Promise.all(started.splice(0).map((server) => server.close())));
  return async (options) => {
    const server = await startMcpServer(options);
    started.push(server);
    return server;
  };
}
