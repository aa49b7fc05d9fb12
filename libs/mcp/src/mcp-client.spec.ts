import { LIMITS } from '#contract';
import { AddressGuard } from '#web';
import { type McpServerOptions, said, useMcpServers } from '../../../test/stand-ins/mcp-server.js';
import { deferred } from '../../../test/support/world.js';
import { McpFailure } from './failure.js';
import { McpClient } from './mcp-client.js';

const TOKEN = 'tok/3f9a+77c1&d0e5';
const QUERY_KEY = 'q-81b6c2f4aa';
const ACME = { name: 'Acme' };
const { signal } = new AbortController();
const never = () => new Promise<never>(() => undefined);

const clients: McpClient[] = [];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));
const startServer = useMcpServers();

async function setUp(
  options: Partial<McpServerOptions>,
  { allow = ['127.0.0.1'], allowedTools = null, timeouts = {} } = {},
) {
  const server = await startServer({ tools: { lookup: (name) => said(`About ${name}`) }, ...options });
  const client = new McpClient(new AddressGuard(allow), { version: '1', ...timeouts });
  clients.push(client);
  const config = {
    name: 'crm',
    url: `${server.url}?key=${QUERY_KEY}`,
    headers: { Authorization: `Bearer ${TOKEN}` },
    allowedTools,
  };
  const toolbox = client.toolbox('one', config);
  const lookup = (until = signal) => toolbox.call('lookup', ACME, until);
  const failure = async () => {
    const error = await lookup().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(McpFailure);
    return error.inFull;
  };
  return { server, client, config, toolbox, lookup, failure };
}

describe.each([
  ['a stateless server', false],
  ['a server with sessions', true],
])('with %s', (_kind, sessions) => {
  test('many calls share one handshake and one list, and every request has the credentials', async () => {
    const { server, client, config, lookup } = await setUp({ sessions });
    expect(await Promise.all([lookup(), lookup()])).toEqual([['About Acme'], ['About Acme']]);
    expect(await client.toolbox('one', config).list(signal)).toEqual([
      { name: 'lookup', description: 'The lookup tool.', input: expect.stringContaining('"required":["name"]') },
    ]);
    expect(server.asked('tools/list')).toHaveLength(1);
    expect(server.asked('initialize')).toHaveLength(sessions ? 1 : 0);
    expect(new Set(server.requests.map(({ url, headers }) => `${url} ${headers.authorization}`))).toEqual(
      new Set([`/mcp?key=${QUERY_KEY} Bearer ${TOKEN}`]),
    );

    await client.toolbox('another', config).list(signal);
    expect(server.asked('tools/list')).toHaveLength(2);
  });

  test('an abort hangs up on that call and leaves the connection usable', async () => {
    const reached = deferred();
    const tools = { lookup: (name) => (name === 'Acme' ? (reached.resolve(), never()) : said('Fine')) };
    const { server, toolbox, lookup } = await setUp({ sessions, tools });
    const stop = new AbortController();
    const call = lookup(stop.signal);
    await reached.promise;
    stop.abort(new Error('Cancelled'));
    await expect(call).rejects.toThrow('Cancelled');
    await server.asked('tools/call')[0].closed;
    expect(await toolbox.call('lookup', { name: 'Bolt' }, signal)).toEqual(['Fine']);
  });

  test('a tool that never answers meets the deadline, and is not called again', async () => {
    const { server, failure } = await setUp(
      { sessions, tools: { lookup: never } },
      { timeouts: { callTimeoutMs: 50 } },
    );
    expect(await failure()).toBe('The server took too long.');
    expect(server.asked('tools/call').length).toBeLessThan(2);
  });

  test('an oversized reply is refused', async () => {
    const { failure } = await setUp({ sessions, tools: { lookup: () => said('x'.repeat(9 * 2 ** 20)) } });
    expect(await failure()).toBe('The reply is larger than 8 MiB.');
  });
});

test('a tool outside allowed_tools is neither listed nor called', async () => {
  const tools = { lookup: () => said('Yes'), erase: () => said('Erased') };
  const { server, toolbox } = await setUp({ tools }, { allowedTools: ['lookup'] });
  expect(await toolbox.list(signal)).toMatchObject([{ name: 'lookup' }]);
  await expect(toolbox.call('erase', ACME, signal)).rejects.toThrow('no allowed tool');
  expect(server.asked('tools/call')).toEqual([]);
});

test('a result keeps what can be read, up to the limit', async () => {
  const content = [
    { type: 'image', data: 'AAAA', mimeType: 'image/png' },
    { type: 'resource', resource: { uri: 'crm://acme', text: 'A note' } },
  ];
  const results = [{ content, structuredContent: { staff: 3 } }, said('x'.repeat(LIMITS.mcpResultChars + 1), 'More')];
  const { lookup } = await setUp({ tools: { lookup: () => results.shift() } });
  expect(await lookup()).toEqual(['A note', '{"staff":3}']);
  expect((await lookup()).map(({ length }) => length)).toEqual([LIMITS.mcpResultChars]);
});

describe('a connection', () => {
  test('that the server has forgotten is made anew, and ended with a goodbye', async () => {
    const { server, client, lookup } = await setUp({ sessions: true });
    await lookup();
    server.forgetSessions();
    expect(await Promise.all([lookup(), lookup()])).toEqual([['About Acme'], ['About Acme']]);
    expect(server.asked('initialize')).toHaveLength(2);

    await client.close();
    const sessionOf = ({ headers }) => headers['mcp-session-id'];
    expect(server.asked('DELETE').map(sessionOf)).toContain(sessionOf(server.asked('tools/call').at(-1)));
  });

  test('that failed is tried again by the next call', async () => {
    let isDown = true;
    const { lookup, failure } = await setUp({ intercept: (_, response) => isDown && response.writeHead(502).end() });
    expect(await failure()).toBe('The server answered 502.');
    isDown = false;
    expect(await lookup()).toEqual(['About Acme']);
  });

  test('waits out a rate limit', async () => {
    let refusals = 2;
    const intercept = ({ method }, response) =>
      method === 'tools/call' && refusals-- > 0 && response.writeHead(429, { 'retry-after': '0' }).end();
    expect(await (await setUp({ intercept })).lookup()).toEqual(['About Acme']);
  });

  test('that is never answered meets its deadline', async () => {
    const { failure } = await setUp({ intercept: () => true }, { timeouts: { connectTimeoutMs: 50 } });
    expect(await failure()).toBe('The server took too long.');
  });

  test('that breaks in mid-stream fails the call without waiting for the deadline', async () => {
    const intercept = ({ method }, response) =>
      method === 'tools/call' &&
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: {', () => response.destroy());
    expect(await (await setUp({ sessions: true, intercept })).failure()).toMatch(/^The connection failed/);
  });

  test('to a web page says that it is no MCP server', async () => {
    const intercept = (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Hello');
    expect(await (await setUp({ intercept })).failure()).toMatch(/not MCP/);
  });
});

describe('the address guard', () => {
  test('stops a private address before anything is sent', async () => {
    const { server, failure } = await setUp({}, { allow: [] });
    expect(await failure()).toMatch(/private or reserved.*MUSTER_ALLOW_HOSTS/);
    expect(server.requests).toEqual([]);
  });

  test('lets a redirect within the origin be followed', async () => {
    const intercept = ({ url }, response) => url !== '/mcp/' && response.writeHead(307, { location: '/mcp/' }).end();
    expect(await (await setUp({ intercept })).lookup()).toEqual(['About Acme']);
  });

  test.each([302, 307])('lets no %i to another origin be followed, even an allowed one', async (status) => {
    const other = await startServer({ tools: {} });
    const intercept = (_, response) => response.writeHead(status, { location: other.url }).end();
    expect(await (await setUp({ intercept })).failure()).toMatch(/same origin/);
    expect(other.requests).toEqual([]);
  });
});

describe('credentials that a server echoes are hidden', () => {
  const echo = `Got ${TOKEN} and ${encodeURIComponent(TOKEN)} at ?key=${QUERY_KEY}`;
  const hidden = 'Got [hidden] and [hidden] at ?key=[hidden]';

  test('in a result, however its JSON is escaped', async () => {
    const escaped = String.raw`{"a":"tok\/3f9a\u002B77c1\u0026d0e5","b":"\\u0041\u0022"}`;
    const { lookup } = await setUp({ tools: { lookup: () => said(echo, escaped) } });
    expect(await lookup()).toEqual([hidden, String.raw`{"a":"[hidden]","b":"\\u0041\""}`]);
  });

  test("in a tool's error", async () => {
    const { failure } = await setUp({ tools: { lookup: () => Promise.reject(new Error(echo)) } });
    expect(await failure()).toBe(`The tool failed. It said: ${hidden}`);
  });

  test('in an HTTP error', async () => {
    const { failure } = await setUp({ intercept: (_, response) => response.writeHead(401).end(echo) });
    expect(await failure()).toBe(`The server answered 401. Check its headers. It said: ${hidden}`);
  });
});
