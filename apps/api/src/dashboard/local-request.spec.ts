import { isFromLocalPage, isLoopback } from './local-request.js';

const from = (host: string, more = {}) => ({ host, origin: `http://${host}`, ...more });

test.each(['127.0.0.1:8787', 'localhost:8787', '[::1]:8787', '127.0.0.2'])('a page at %s is local', (host) => {
  expect(isFromLocalPage(from(host))).toBe(true);
});

test.each([
  ['a rebound name', from('rebound.test:8787')],
  ['a name that only starts like loopback', from('127.0.0.1.rebound.test:8787')],
  ['a page of another origin', from('127.0.0.1:8787', { origin: 'http://127.0.0.1:3000' })],
  ['a proxy that rewrites the host', from('127.0.0.1:8787', { origin: 'https://muster.test' })],
  ['a proxy that says so', from('127.0.0.1:8787', { forwarded: 'for=192.0.2.1' })],
  ['no page at all', { host: '127.0.0.1:8787' }],
])('%s is not', (_, headers) => expect(isFromLocalPage(headers)).toBe(false));

test('a server bound to every address, or to an outside one, is not on loopback', () => {
  expect(['0.0.0.0', '::', '192.0.2.1', '::1', '127.0.0.1'].filter(isLoopback)).toEqual(['::1', '127.0.0.1']);
});
