import { AddressGuard } from './address-guard.js';

// Every host here is a label: the guard is a pure function and nothing is dialled.
const strict = new AddressGuard([]);

test.each([
  ...['127.0.0.1', '10.1.2.3', '172.31.0.1', '192.168.0.1', '169.254.1.1', '100.64.0.1', '198.18.0.1', '0.0.0.0'],
  ...['224.0.0.1', '255.255.255.255', '2130706433', '0x7f.1', '0177.0.0.1', '127.1', '127.0.0.1.', '①②⑦.0.0.1'],
  ...['[::1]', '[::]', '[fe80::1]', '[fd00::1]', '[fec0::1]', '[ff02::1]', '[::ffff:10.0.0.1]', '[::127.0.0.1]'],
  ...['[64:ff9b::10.0.0.1]', '[64:ff9b:1::1]', '[2002:7f00:1::]', '[2001::1]', '[::ffff:0:10.0.0.1]'],
  ...['localhost', 'LOCALHOST.', 'app.localhost'],
])('%s is refused, and the message names the setting', (host) => {
  expect(strict.refusal(`http://${host}:8080/hook`)).toContain('MUSTER_ALLOW_HOSTS');
});

test.each([
  ...['acme.test', 'localhost.acme.test', '93.184.216.34', '172.32.0.1', '[2606:2800::1]'],
  ...['[::ffff:93.184.216.34]', '[64:ff9b::93.184.216.34]', '[2002:5db8:d822::]'],
])('%s passes', (host) => {
  expect(strict.refusal(`https://${host}/hook`)).toBeNull();
});

test.each([
  ['acme.test/hook', 'not a URL'],
  ['file:///notes.txt', 'Only http'],
  ['https://user:secret@acme.test', 'user name or password'],
])('%s is refused whatever is allowed', (url, reason) => {
  expect(new AddressGuard(['acme.test']).refusal(url)).toContain(reason);
});

test.each([
  ['10.0.0.0/8', '10.9.8.7', '192.168.0.1'],
  ['10.0.0.0/8', '[::ffff:10.9.8.7]', '[64:ff9b::10.9.8.7]'],
  ['::ffff:10.0.0.0/104', '10.9.8.7', '192.168.0.1'],
  [' 127.0.0.1 ', 'localhost', '127.0.0.2'],
  ['LocalHost', 'localhost', '127.0.0.1'],
  ['[::1]', '[::1]', '127.0.0.1'],
  ['fd00::/8', '[fd12::1]', '[fe80::1]'],
])('allowing %s admits %s but not %s', (entry, admitted, refused) => {
  const guard = new AddressGuard([entry, '']);
  expect(guard.refusal(`http://${admitted}`)).toBeNull();
  expect(guard.refusal(`http://${refused}`)).not.toBeNull();
});

test('a resolved address must be public, in an allowed range, or belong to an allowed name', () => {
  const guard = new AddressGuard(['hooks.internal', '127.0.0.1']);
  expect(guard.admits('acme.test', '93.184.216.34')).toBe(true);
  expect(guard.admits('Hooks.Internal.', '10.0.0.5')).toBe(true);
  expect(guard.admits('localhost', '127.0.0.1')).toBe(true);
  expect(guard.admits('localhost', '::1')).toBe(false);
  expect(guard.admits('other.hooks.internal', '10.0.0.5')).toBe(false);
  expect(guard.admits('acme.test', 'fe80::1%eth0')).toBe(false);
});

test.each([
  'http://acme.test',
  'localhost:8080',
  '127.0.0.1:80',
  '*.acme.test',
  '10.0.0.0/33',
  '10.0.0.0/',
  '10/8',
  '8080',
  '10.0.0.256',
  'a b',
])('the entry %s is an error', (entry) => {
  expect(() => new AddressGuard([entry])).toThrow(`MUSTER_ALLOW_HOSTS: "${entry}" is not`);
});
