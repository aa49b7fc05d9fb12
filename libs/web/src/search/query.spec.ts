import { domainLists, fitQuery, withSiteOperators, wordsOf } from './query.js';

const domains = (count: number) => Array.from({ length: count }, (_, n) => `d${n}.test`);

test.each([
  [' one\ntwo\x1f\0three ', 'one two'],
  ['seventeen letters', 'seventeen'],
  [`a ${'😀'.repeat(9)}`, `a ${'😀'.repeat(4)}`],
  ['half \ud83d', 'half \ufffd'],
])('%j is fitted as %j', (query, fitted) => {
  expect(fitQuery(wordsOf(query), { chars: 11, words: 2 })).toBe(fitted);
});

test.each([
  [['a.test', '.gov'], ['b.test'], 'q site:a.test OR site:gov'],
  [[], ['a.test', 'b.test'], 'q -site:a.test -site:b.test'],
  [domains(6), ['b.test'], 'q -site:b.test'],
  [[`${'a.'.repeat(110)}test`], [], 'q'],
])('including %j and excluding %j gives %j', (include, exclude, query) => {
  expect(withSiteOperators(['q'], { include, exclude }, { chars: 400 }, '-')).toBe(query);
});

test('lists leave out what a provider would refuse or misread', () => {
  expect(domainLists({ include: ['a.test', '.gov'], exclude: ['.mil'] })).toEqual({});
  expect(domainLists({ include: domains(101), exclude: domains(101) })).toEqual({ exclude: domains(100) });
});
