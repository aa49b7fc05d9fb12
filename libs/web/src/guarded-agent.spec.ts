import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fetch, request } from 'undici';
import { AddressGuard } from './address-guard.js';
import { BlockedAddressError, guardedAgent } from './guarded-agent.js';

let port: number;
let paths: string[];
const server = createServer((incoming, reply) => {
  paths.push(incoming.url ?? '');
  if (incoming.url === '/redirect') reply.writeHead(302, { location: `http://127.0.0.1:${port}/behind` });
  reply.end('hello');
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  ({ port } = server.address() as AddressInfo);
});
beforeEach(() => {
  paths = [];
});
afterAll(() => once(server.close(), 'close'));

async function get(host: string, guard: AddressGuard): Promise<string> {
  const dispatcher = guardedAgent(guard);
  try {
    const { body } = await request(`http://${host}:${port}/`, { dispatcher });
    return await body.text();
  } finally {
    await dispatcher.close();
  }
}

test.each(['127.0.0.1', '2130706433', '[::ffff:127.0.0.1]', 'localhost', 'acme.localhost'])(
  '%s is never dialled',
  async (host) => {
    await expect(get(host, new AddressGuard([]))).rejects.toThrow(BlockedAddressError);
    expect(paths).toEqual([]);
  },
);

test.each([
  ['127.0.0.1', '127.0.0.1'],
  ['localhost', '127.0.0.1'],
  ['localhost', '127.0.0.0/8'],
  ['acme.localhost', '127.0.0.1'],
  ['www.Acme.localhost.', '127.0.0.1'],
  ['acme.localhost', 'acme.localhost'],
])('%s is reached when %s is allowed', async (host, entry) => {
  expect(await get(host, new AddressGuard([entry]))).toBe('hello');
});

test('a name that looks harmless is stopped by what it resolves to', async () => {
  class BlindToNames extends AddressGuard {
    override hostRefusal = () => null;
  }
  await expect(get('localhost', new BlindToNames([]))).rejects.toThrow(/resolves to a private.*MUSTER_ALLOW_HOSTS/);
  expect(paths).toEqual([]);
});

test('a redirect from an allowed host is checked too', async () => {
  const dispatcher = guardedAgent(new AddressGuard(['localhost']));
  await expect(fetch(`http://localhost:${port}/redirect`, { dispatcher })).rejects.toMatchObject({
    cause: expect.any(BlockedAddressError),
  });
  await dispatcher.close();
  expect(paths).toEqual(['/redirect']);
});
