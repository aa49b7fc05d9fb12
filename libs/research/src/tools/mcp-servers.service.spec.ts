import { Settings } from '#platform';
import { McpServers } from './mcp-servers.service.js';
import { presentMcpServers } from './stored-mcp-server.js';

const settings = new Settings({ OPENAI_API_KEY: 'unused', MUSTER_ENCRYPTION_KEY: 'k'.repeat(32) });
const CRM = { name: 'crm', url: 'https://crm.test/mcp?key=hunter2' };
const LOC = ['body', 'mcp_servers'];

test('servers are refused when there is no model to choose their tools', () => {
  const servers = new McpServers(new Settings({}));
  expect(() => servers.read('one', [CRM], LOC)).toThrow(/^mcp_servers: need a model.*OPENAI_API_KEY/);
  expect(servers.read('one', [], LOC)).toEqual([]);
});

test('a query is sealed like a header, and opens for no other workspace or address', () => {
  const servers = new McpServers(settings);
  const [stored] = servers.read('one', [CRM], LOC);
  expect(JSON.stringify(stored)).not.toContain('hunter2');
  expect(presentMcpServers([stored])).toEqual([
    { type: 'url', name: 'crm', url: 'https://crm.test/mcp', allowed_tools: null },
  ]);
  expect(servers.open('one', stored).name).toBe('crm');
  expect(() => servers.open('two', stored)).toThrow('MUSTER_ENCRYPTION_KEY');
  expect(() => servers.open('one', { ...stored, url: 'https://other.test/' })).toThrow('MUSTER_ENCRYPTION_KEY');
});
