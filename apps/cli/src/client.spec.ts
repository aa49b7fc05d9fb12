import { once } from 'node:events';
import { createServer } from 'node:http';
import { Client, runPath } from './client.js';

let server;
afterEach(() => server?.close().closeAllConnections());

async function serve(...replies) {
  const requests = [];
  server = createServer((request, response) => replies[requests.push(request) - 1](response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { requests, client: new Client(`http://127.0.0.1:${server.address().port}`, 'key') };
}

test('a request that spends is repeated under the same Idempotency-Key when its reply is lost', async () => {
  const reply = (response) => response.end('{"ok": true}');
  const { client, requests } = await serve((response) => response.destroy(), reply, reply);
  expect(await client.postOnce('/runs')).toEqual({ ok: true });
  await client.postOnce('/runs');
  const [first, repeat, next] = requests.map(({ headers }) => headers['idempotency-key']);
  expect(repeat).toBe(first);
  expect(next).not.toBe(first);
});

test('the key does not follow a redirect', async () => {
  const { client, requests } = await serve((response) => response.writeHead(307, { location: '/elsewhere' }).end());
  await expect(client.get('/runs')).rejects.toThrow('redirects to /elsewhere');
  expect(requests).toHaveLength(1);
});

test('a server that is not Muster is named as such', async () => {
  const { client } = await serve((response) => response.end('<html>'));
  await expect(client.get('/runs')).rejects.toThrow('Check that it is a Muster server');
});

test('a stream that breaks off inside a frame is resumed after the last whole one', async () => {
  const events = [
    { event_id: '1', type: 'findall.candidate.matched', data: { name: 'a\u2028b' } },
    { event_id: '2', type: 'findall.status', data: { status: { status: 'completed' } } },
  ];
  const [first, second] = events.map((event) => `data: ${JSON.stringify(event)}\n\n`);
  const { client, requests } = await serve(
    (response) => response.end(first + second.slice(0, 20)),
    (response) => response.end(second),
  );
  const seen = [];
  for await (const event of client.events('run')) seen.push(event);
  expect(seen).toEqual(events);
  expect(requests[1].url).toMatch(/last_event_id=1$/);
});

test('an id cannot lead to another route', () => {
  expect(runPath('../keys')).toBe('/findall/runs/..%2Fkeys');
  for (const id of ['', '.', '..']) expect(() => runPath(id)).toThrow('is not a name or an id');
});
