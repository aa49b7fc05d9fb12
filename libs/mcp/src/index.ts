export { McpFailure } from './failure.js';
export { headerFault } from './headers.js';
export { McpClient } from './mcp-client.js';
export type { ServerConfig, Tool, Toolbox } from './toolbox.js';
