import { once } from 'node:events';
import fastify from 'fastify';
import { EventStreams } from './event-stream.js';

const app = fastify({ forceCloseConnections: true });
const warnings = [];
let frames, response, url;

beforeAll(async () => {
  const streams = new EventStreams({ warn: (message) => warnings.push(message) } as never);
  app.get('/', (_request, reply) => {
    response = reply.raw;
    return streams.serve(reply, {}, async () => ({ drained: false, frames }));
  });
  url = await app.listen({ host: '127.0.0.1', port: 0 });
});

afterAll(() => app.close());

test('a backlog is read no faster than the client takes it', async () => {
  const json = JSON.stringify('x'.repeat(2 ** 20));
  const buffered = [];
  frames = async function* () {
    for (let id = 0; id < 30; id++) {
      buffered.push(response.writableLength);
      yield [{ id, type: 'large', json }];
    }
  };
  const text = await (await fetch(url)).text();
  expect(text.match(/^id: .*/gm)).toEqual(Array.from({ length: 30 }, (_, id) => `id: ${id}`));
  expect(Math.max(...buffered)).toBeLessThan(json.length);
});

test('a client that leaves ends its subscription', async () => {
  let signal;
  frames = async function* (given) {
    signal = given;
    yield [{ id: 1, type: 'first', json: '{}' }];
    await once(signal, 'abort');
  };
  const { body } = await fetch(url);
  await Promise.all([once(response, 'close'), body.cancel()]);
  expect(signal.aborted).toBe(true);
});

test('a failure breaks the connection, so that the client cannot take it for the end of the run', async () => {
  frames = async function* () {
    yield [{ id: 1, type: 'first', json: '{}' }];
    throw new Error('The database has gone.');
  };
  await expect(fetch(url).then((reply) => reply.text())).rejects.toThrow();
  expect(warnings).toEqual(['An event stream broke off']);
});
