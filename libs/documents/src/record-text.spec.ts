import { keyAsWords, recordText } from './record-text.js';

test('each field is one line that names its whole path', () => {
  const record = { name: 'Acme', office: { city: 'Oslo', staff: 0 }, public: false, about: 'Makes\n  anvils.' };
  expect(recordText(record).split('\n')).toEqual([
    'Name: Acme',
    'Office > City: Oslo',
    'Office > Staff: 0',
    'Public: false',
    'About: Makes anvils.',
  ]);
});

test('nulls, blanks and empty containers are left out', () => {
  expect(recordText({ a: null, b: ' ', c: [], d: { e: null }, tags: ['x', null, '', 2] })).toBe('Tags: x, 2');
});

test('the objects of a list are numbered, so their fields stay together', () => {
  expect(recordText({ founders: [{ name: 'Ada', role: 'CEO' }, { name: 'Bo' }], owners: [{ name: 'Cy' }] })).toBe(
    'Founders 1 > Name: Ada\nFounders 1 > Role: CEO\nFounders 2 > Name: Bo\nOwners > Name: Cy',
  );
});

test.each([
  ['founded_year', 'Founded year'],
  ['foundedYear', 'Founded year'],
  ['FoundedYear', 'Founded year'],
  ['founded-year', 'Founded year'],
  ['annualARR', 'Annual ARR'],
  ['HQCity', 'HQ city'],
  ['URLs', 'URLs'],
  ['Exports - commodities', 'Exports - commodities'],
  ['note: see also:', 'Note see also'],
  ['# of staff', 'Number of staff'],
])('the key %s reads as %s', (key, words) => {
  expect(keyAsWords(key)).toBe(words);
});
