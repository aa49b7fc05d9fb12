import fc from 'fast-check';
import { RobotsRules } from './robots-rules.js';

const allows = (text: string, path: string) => new RobotsRules(text).allows(new URL(`http://acme.test${path}`));

test.each([
  ['Disallow:', '/a', true],
  ['Disallow: /', '/a', false],
  ['Disallow: /', '/robots.txt', true],
  ['Disallow: /a # not /b', '/about', false],
  ['Disallow: /a', '/A', true],
  ['Disallow: /a', '/b/a', true],
  ['Disallow: /a\nAllow: /a/b', '/a/b/c', true],
  ['Allow: /a\nDisallow: /a/b', '/a/b/c', false],
  ['Disallow: /a\nAllow: /a', '/a', true],
  ['Disallow: /*?sort=', '/list?sort=name', false],
  ['Disallow: /*.pdf$', '/a.pdf.pdf', false],
  ['Disallow: /*.pdf$', '/a.pdf?x', true],
  ['Disallow: /\nAllow: /$', '/', true],
  ['Disallow: /baz', '/%62%61z', false],
  ['Disallow: /%7ejo', '/~jo', false],
  ['Disallow: /ツ', '/%e3%83%84', false],
  ['Disallow: /a%2Fb', '/a/b', true],
  ['Disallow: /a%2A', '/a*', false],
  ['Disallow: /a%2A', '/ab', true],
  ['Disallow: /a%24', '/a$', false],
  ["Disallow: /?q='a|b'", "/?q='a|b'", false],
])('%j allows %s: %s', (rules, path, allowed) => {
  expect(allows(`User-agent: *\n${rules}`, path)).toBe(allowed);
});

test.each([
  ['an empty file', '', true],
  ['a rule before any group', 'Disallow: /', true],
  ['a byte-order mark, odd case and CR line ends', '\ufeffUSER-AGENT : muster/1.0\rdisallow:/', false],
  ['another crawler with a like name', 'User-agent: MusterBot\nDisallow: /', true],
  ['its own group ahead of *', 'User-agent: *\nDisallow: /\nUser-agent: Muster\nDisallow:', true],
  ['a group that ends with an empty rule', 'User-agent: Muster\nDisallow:\nUser-agent: b\nDisallow: /', true],
  ['two groups for it', 'User-agent: Muster\nDisallow: /b\nUser-agent: Muster\nDisallow: /a', false],
  ['other lines inside a group', 'User-agent: Muster\nSitemap: x\nCrawl-delay: 1\n\nUser-agent: b\nDisallow: /', false],
])('%s', (_, text, allowed) => {
  expect(allows(text, '/a')).toBe(allowed);
});

test.each([
  ['0.5', 500],
  ['3600', 2000],
  ['-1', 0],
  ['soon', 0],
])('a Crawl-delay of %s is %d ms', (value, ms) => {
  expect(new RobotsRules(`User-agent: *\nCrawl-delay: ${value}`).crawlDelayMs).toBe(ms);
});

test('patterns match as the regular expressions they stand for', () => {
  const text = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  fc.assert(
    fc.property(text('a', 'b', '*'), fc.constantFrom('', '$'), text('a', 'b'), (pattern, end, path) => {
      const expected = !new RegExp(`^/${pattern.replaceAll('*', '.*')}${end}`).test(`/${path}`);
      expect(allows(`User-agent: *\nDisallow: /${pattern}${end}`, `/${path}`)).toBe(expected);
    }),
    { numRuns: 2000, seed: 1 },
  );
});

test('files made to exhaust a parser get an answer', () => {
  const path = `/${'a'.repeat(4000)}`;
  expect(allows(`User-agent: *\nDisallow: /${'*a'.repeat(2000)}b$`, path)).toBe(true);
  expect(allows(`User-agent: *\nDisallow: /${'*'.repeat(500_000)}b`, path)).toBe(true);
  const crowded = 'User-agent: *\n'.repeat(18_000) + 'Disallow:/*ab\n'.repeat(18_000);
  expect([allows(crowded, '/a'), allows(crowded, path)]).toEqual([true, false]);
});
