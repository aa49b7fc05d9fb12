import { compare } from './compare.js';

const judged = (value, source_id, excerpt) => ({
  match_status: 'matched',
  output: { city: { type: 'enrichment', value } },
  basis: [{ field: 'city', citations: excerpt ? [{ source_id, excerpts: [excerpt] }] : [] }],
});
const OSLO = judged('Oslo', 'old', 'It is based in Oslo.');

test.each([
  ['a new value with new evidence', OSLO, judged('Bergen', 'new', 'It moved to Bergen.'), 'values_changed', 'Bergen'],
  ['a value where there was none', judged(null), OSLO, 'values_changed', 'Oslo'],
  ['other words for the same quote', OSLO, judged('Oslo, Norway', 'new', 'It is based in Oslo.'), null, 'Oslo'],
  ['another quote from the same text', OSLO, judged('Oslo, Norway', 'old', 'Office: Oslo, Norway'), null, 'Oslo'],
  ['other case and spacing', OSLO, judged(' OSLO', 'new', 'OSLO office'), null, ' OSLO'],
  ['a list in another order', judged(['a', 'b'], 'old', 'a, b'), judged(['b', 'a'], 'new', 'b, a'), null, ['b', 'a']],
  ['a value that was not found again', OSLO, judged(null), null, 'Oslo'],
  ['an enrichment that was cut short', OSLO, { match_status: 'matched' }, null, 'Oslo'],
  ['an enrichment that had been cut short', { match_status: 'matched' }, OSLO, 'values_changed', 'Oslo'],
  ['a text, cited earlier, that disagrees', OSLO, judged('Bergen', 'other', 'It is in Bergen.'), null, 'Oslo'],
  [
    'a return to such a text',
    judged('Oslo', 'replaced', 'In Oslo.'),
    judged('Bergen', 'other', 'In Bergen.'),
    'values_changed',
    'Bergen',
  ],
])('%s', (_case, before, now, change, held) => {
  expect(compare(before, now, { cited: ['old', 'other', 'replaced'], current: ['old', 'other'] })).toMatchObject({
    change,
    held: { output: { city: { value: held } } },
  });
});
