import { splitPassages } from '#documents';
import { harvestMentions } from './harvest.js';

const harvest = (text: string, title = 'notes') =>
  harvestMentions('bakeries', { title, passages: splitPassages(text) });

test.each([
  [
    'one entity',
    '# Crumb & Co\n\nCrumb & Co is a bakery.\n\n## History\n\nIt opened in 1990.\n\n## Our Ovens\n\nThey burn wood.',
    ['Crumb & Co'],
  ],
  ['one entity that is never named again', '# Crumb\n\nWe bake rye.\n\n- Founded: 1990\n- Owner: Ana Reis', ['Crumb']],
  [
    'sections',
    '# Bakeries of Porto\n\n## Crumb\n\nBakes rye.\n\n### Opening Hours\n\nDaily.\n\n## Pão Quente\n\nBakes rolls.',
    ['Crumb', 'Pão Quente'],
  ],
  [
    'numbered sections',
    '# Where to eat\n\n## 1. Crumb\n\nBakes rye.\n\n## 2. Loaf (Braga)\n\nBakes rolls.',
    ['Crumb', 'Loaf'],
  ],
  ['top-level sections', '# Crumb\n\nCrumb bakes rye.\n\n# Loaf\n\nLoaf bakes rolls.', ['Crumb', 'Loaf']],
  [
    'sections of fields',
    '# Bakeries\n\n## Crumb\n\n- Owner: Ana\n- Bread: rye\n\n## Loaf\n\n- Owner: Rui\n- Bread: corn',
    ['Crumb', 'Loaf'],
  ],
  [
    'list items under categories',
    '# Bakeries\n\n## North\n\n- **Crumb**: rye\n- Loaf Ltd - rolls\n\n## South\n\n1. The Mill, a café',
    ['Crumb', 'Loaf Ltd', 'The Mill'],
  ],
  [
    'paragraphs',
    'Crumb is a bakery in Porto.\n\nIt is small.\n\nLoaf Ltd bakes rolls.\n\nThe weather was fine.',
    ['Crumb', 'Loaf Ltd'],
  ],
  ['a table', '# Bakeries\n\n| Bakery | Town |\n|---|---|\n| Crumb | Porto |\n| Loaf | Braga |', ['Crumb', 'Loaf']],
  [
    'a numbered table',
    '| # | Town | Name |\n|---|---|---|\n| 1 | Porto | Crumb |\n| 2 | Braga | Loaf |',
    ['Crumb', 'Loaf'],
  ],
  [
    'a directory page',
    '- [Home](https://d.test/)\n- Shop\n\n# Bakeries\n\n- Crumb – rye\n- Home Loaf – rolls\n- Next\n- Privacy Policy\n\n## Follow Us\n\n- Mastodon',
    ['Crumb', 'Home Loaf'],
  ],
  [
    'running prose',
    '# Notes\n\nHowever, prices rose. Bakers are wary. In Porto, Crumb bakes rye. Loaf is new. Spain is next door.',
    ['Crumb', 'Loaf'],
  ],
  [
    'a list titled with a place',
    '# Porto: directory of bakeries\n\nPage 1.\n\n- Crumb\n- Loaf\n- Danish bakeries\n- Bakeries founded in 1900\n- Braga: list of bakeries',
    ['Crumb', 'Loaf'],
  ],
  ['a list with no names', '# Bakeries\n\nThere are none here.', []],
])('%s', (_, text, names) => {
  expect(harvest(text).map(({ name }) => name)).toEqual(names);
});

test('plain text about one entity goes by its title', () => {
  expect(harvest('We bake rye every morning.', 'Crumb').map(({ name }) => name)).toEqual(['Crumb']);
});

test("a site's name in the title is not part of the entity's", () => {
  expect(harvest('Crumb Corner bakes rye.', 'Crumb Corner | Listings').map(({ name }) => name)).toEqual([
    'Crumb Corner',
  ]);
});

test.each([
  ['About us', 'About us | Crumb'],
  ['Who we are', 'Crumb - Who we are'],
  ['Our story', 'Our story | Crumb'],
  ['About Crumb', 'Our story'],
  ['Fresh Every Day', 'Home | Crumb'],
])('a page headed "%s" and titled "%s" is about its owner', (heading, title) => {
  expect(harvest(`# ${heading}\n\nCrumb bakes rye.`, title).map(({ name }) => name)).toEqual(['Crumb']);
});

test('a linked name brings its address and description', () => {
  expect(harvest('# Bakeries\n\n- [Crumb](https://crumb.test) bakes rye. It is small.')).toEqual([
    { name: 'Crumb', url: 'https://crumb.test', description: 'Crumb bakes rye.' },
  ]);
});
