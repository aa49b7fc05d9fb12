import { EntityIndex } from './entity-index.js';
import type { EntityKind } from './entity-kind.js';

// The hosts are labels: nothing here connects to them.
type Written = [name: string, url: string | null];

/** Whether each finds the other, in both orders. */
function merges(a: Written, b: Written, kind?: EntityKind): boolean[] {
  const finds = ([name, url]: Written, [otherName, otherUrl]: Written) => {
    const index = new EntityIndex<number>(kind);
    index.add({ name, url }, 0);
    return index.find({ name: otherName, url: otherUrl }) === 0;
  };
  return [finds(a, b), finds(b, a)];
}

describe('one entity', () => {
  test.each([
    'acme.test',
    'https://www.acme.test/',
    ' HTTP://ACME.TEST:80 ',
    'acme.test?utm_source=x#top',
    '//acme.test./index.html',
    'acme.test/en-gb/about-us/',
  ])('has %s as a spelling of its home page', (url) => {
    expect(merges(['Acme', 'https://acme.test'], ['Acme Anvils', url])).toEqual([true, true]);
  });

  test.each([
    ['Acme', 'Acme LLC'],
    ['The Acme Co., Ltd.', 'ACME'],
    ['Acme GmbH & Co. KG', 'Acme S.p.A.'],
    ['Société Bjørn-Weiß', 'Societe Bjorn Weiss'],
    ["O'Neil & Sons™", 'O’Neil and Sons'],
    ['株式会社アクメ', 'アクメ'],
  ])('is named both %s and %s', (a, b) => {
    expect(merges([a, null], [b, null])).toEqual([true, true]);
    expect(merges([a, 'firm.test'], [b, 'firm.test/news/7'])).toEqual([true, true]);
  });

  test.each([null, '', ' ', 'N/A', 'https://linkedin.com/', 'muster://collections/firms/7'])(
    'is known by name alone when its URL is %j',
    (url) => {
      expect(merges(['Acme Inc.', url], ['Acme', 'acme.test'])).toEqual([true, true]);
      expect(merges(['Bolt', url], ['Acme', url])).toEqual([false, false]);
    },
  );

  test.each<[string, ...Written, ...Written]>([
    ['an abbreviation', 'National Anvil Council', 'anvils.test', 'NAC', 'anvils.test'],
    ['a translation', 'Technical University of Ulm', 'tu.test', 'Technische Universität Ulm', 'tu.test'],
    ['another script', 'Acme', 'acme.test', 'アクメ', 'acme.test'],
    ['a short name on an inner page', 'Acme Anvils', 'acme.test', 'Acme', 'acme.test/blog/launch'],
    ['a subdomain', 'Acme', 'acme.test', 'Acme', 'shop.acme.test/anvils'],
    ['its own entry', 'Acme', 'wiki.test/wiki/Acme', 'Acme Ltd', 'wiki.test/wiki/acme/'],
    ['a reordered query', 'Ada Byron', 'crm.test/?id=7&a=1', 'Ada Byron', 'crm.test?a=1&id=7&gclid=x'],
    ['a regional profile', 'Acme', 'linkedin.com/company/acme', 'Acme Anvils', 'de.linkedin.com/company/Acme/about'],
    ['its profile', 'Acme', 'github.com/acme', 'Acme Inc.', 'acme.test'],
    ['a URL with no name', '', 'acme.test', 'Acme', 'www.acme.test'],
    ['one document', 'Acme', 'muster://collections/a/1', 'Acme Ltd', 'muster://collections/a/1'],
    ['two collections', 'Acme', 'muster://collections/a/1', 'Acme', 'muster://collections/b/1'],
  ])('is recognised through %s', (_, name, url, otherName, otherUrl) => {
    expect(merges([name, url], [otherName, otherUrl])).toEqual([true, true]);
  });
});

describe('two entities', () => {
  test.each([
    ['acme.test', 'acme.example'],
    ['linkedin.com/company/a', 'linkedin.com/company/b'],
    ['github.com/a', 'github.com/b'],
    ['a.github.io', 'b.github.io'],
    ['a.substack.com', 'b.substack.com'],
    ['a.pages.test', 'b.pages.test'],
    ['facebook.com/profile.php?id=1', 'facebook.com/profile.php?id=2'],
    ['crm.test/?id=7', 'crm.test/?id=8'],
    ['crm.test/#/firms/7', 'crm.test/#/firms/8'],
    ['wiki.test/wiki/Acme_(band)', 'wiki.test/wiki/Acme_(firm)'],
    ['http://127.0.0.1:4001', 'http://127.0.0.1:4002'],
    ['muster://collections/firms/1', 'muster://collections/firms/2'],
  ])('may share a name at %s and %s', (a, b) => {
    expect(merges(['Acme', a], ['Acme', b])).toEqual([false, false]);
    expect(merges(['Acme', a], ['Bolt', b])).toEqual([false, false]);
  });

  test.each([
    ['Niger', 'Nigeria'],
    ['Guinea', 'Guinea-Bissau'],
    ['Sudan', 'South Sudan'],
    ['Republic of the Congo', 'Democratic Republic of the Congo'],
    ['C', 'C++'],
    ['Ada Byron', 'Bo Chen'],
    ['Mario Rossi', 'Maria Rossi'],
    ['Ana Maria Martinez', 'Ana Maria Martins'],
    ['Senior Data Engineer', 'Senior Staff Data Engineer'],
    ['Widget Model 10', 'Widget Model 11'],
    ['X100', 'X200'],
    ['Ada King Byron', '田中太郎'],
    [`${'Very '.repeat(30)}long`, `${'Very '.repeat(30)}wide`],
    ['田中太郎', '田中花子'],
  ])('%s and %s stay apart on one host, even at one URL', (a, b) => {
    expect(merges([a, 'atlas.test/geos/ml.html'], [b, 'atlas.test/geos/uv.html'])).toEqual([false, false]);
    for (const url of ['atlas.test', 'atlas.test/list', null]) {
      expect(merges([a, url], [b, url])).toEqual([false, false]);
    }
  });

  test.each<[string, ...Written, ...Written]>([
    ['a firm and its employee', 'Acme', 'acme.test', 'Ada Byron', 'acme.test'],
    ['two products of a brand', 'Acme Anvil', 'acme.test', 'Acme Rocket', 'acme.test'],
    ['relatives in their firm', 'Ada Byron', 'byron.test', 'George Byron', 'byron.test'],
    ['relatives with like names', 'Alexander Byron', 'byron.test', 'Alexandra Byron', 'byron.test'],
    ['colleagues, one of whom founded the firm', 'Ada Byron', 'adabyron.test', 'Bo Chen', 'adabyron.test'],
    ['a firm and its division', 'Acme', 'acme.test', 'Acme Health', 'acme.test/health'],
    ['a country and a neighbour listed on its page', 'Guinea', 'wiki.test/Guinea', 'Guinea-Bissau', 'wiki.test/Guinea'],
    ['two blanks', '', null, ' ', ''],
  ])('may be %s', (_, name, url, otherName, otherUrl) => {
    expect(merges([name, url], [otherName, otherUrl])).toEqual([false, false]);
  });
});

test('among organisations a home page decides, except between branches', () => {
  const kind = 'organisations';
  expect(merges(['Acme', 'acme.test'], ['Coyote Supplies', 'acme.test'], kind)).toEqual([true, true]);
  expect(merges(['Acme Oslo', 'acme.test'], ['Acme Rome', 'acme.test'], kind)).toEqual([false, false]);
  expect(merges(['Acme', 'list.test/firms'], ['Bolt', 'list.test/firms'], kind)).toEqual([false, false]);
});

test.each<[string, (n: number) => { name: string; url: string }]>([
  ['one URL', (n) => ({ name: `Person ${n}`, url: 'https://acme.test' })],
  ['one name', (n) => ({ name: 'Ada Byron', url: `https://crm.test/?id=${n}` })],
  ['one name in one collection', (n) => ({ name: 'Ada Byron', url: `muster://collections/staff/${n}` })],
])('a crowd with %s loses nobody', (_, entity) => {
  const index = new EntityIndex<number>();
  const numbers = [...Array(300).keys()];
  for (const n of numbers) if (index.find(entity(n)) === undefined) index.add(entity(n), n);
  expect(numbers.map((n) => index.find(entity(n)))).toEqual(numbers);
});
