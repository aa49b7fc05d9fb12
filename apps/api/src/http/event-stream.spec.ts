import { once } from 'node:events';
import { get } from 'node:http';
import { jest } from '@jest/globals';
import fastify from 'fastify';
import { deferred } from '../../../../test/support/world.js';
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

test('a client that takes nothing for a minute is dropped, and its subscription ended', async () => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] });
  try {
    const [written, ended] = [deferred(), deferred<boolean>()];
    frames = async function* (signal) {
      // More than the sockets' buffers take, so the write cannot complete.
      setImmediate(written.resolve);
      yield [{ id: 1, type: 'large', json: JSON.stringify('x'.repeat(2 ** 26)) }];
      ended.resolve(signal.aborted);
    };
    const [idle] = await once(get(url, { agent: false }), 'response');
    await written.promise;

    jest.advanceTimersByTime(59_999);
    expect(response.destroyed).toBe(false);
    jest.advanceTimersByTime(1);
    expect(response.destroyed).toBe(true);
    expect(await ended.promise).toBe(true);
    idle.destroy();
  } finally {
    jest.useRealTimers();
  }
});
