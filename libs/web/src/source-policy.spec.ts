import { policyAdmits, readDomain } from './source-policy.js';

test.each([
  ['acme.test', 'acme.test'],
  [' HTTPS://WWW.Acme.test/ ', 'acme.test'],
  ['acme.test.', 'acme.test'],
  ['*.acme.test', 'acme.test'],
  ['docs.acme.test', 'docs.acme.test'],
  ['http://acme.localhost:8080/', 'acme.localhost'],
  ['bücher.test', 'xn--bcher-kva.test'],
  ['.GOV', '.gov'],
  ['*.gov', '.gov'],
  ['.co.uk', '.co.uk'],
  ['www.gov.uk', 'www.gov.uk'],
  ['192.0.2.1', '192.0.2.1'],
])('%s is read as %s', (entry, domain) => {
  expect(readDomain(entry)).toBe(domain);
});

test.each([
  ...['', '.', '*', 'gov', '2024', '1.5', 'two words.test', 'acme..test', '-acme.test', 'a.*.test', 'a.test,b.test'],
  ...['acme.test/blog', 'acme.test?x=1', 'me@acme.test', 'ftp://acme.test', 'acme.test\0', `${'a'.repeat(64)}.test`],
])('%j is no domain', (entry) => {
  expect(readDomain(entry)).toBeNull();
});

test.each([
  [[], [], 'https://acme.test', true],
  [[], [], 'nonsense', false],
  [['acme.test'], [], 'https://Docs.ACME.test.:8443/a', true],
  [['acme.test'], [], 'https://notacme.test', false],
  [['acme.test'], [], 'https://acme.test.other.test/acme.test', false],
  [['.gov'], [], 'https://agency.gov', true],
  [['.gov'], [], 'https://agency.gov.test', false],
  [['xn--bcher-kva.test'], [], 'https://bücher.test', true],
  [['acme.test'], ['blog.acme.test'], 'https://blog.acme.test', false],
  [[], ['.test'], 'https://acme.test.', false],
])('including %j and excluding %j admits %s: %s', (include, exclude, url, admitted) => {
  expect(policyAdmits({ include, exclude }, url)).toBe(admitted);
});
