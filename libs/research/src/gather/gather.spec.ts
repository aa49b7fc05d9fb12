import { SourceText } from '#evidence';
import { gather } from './gather.js';

const source = (text, title = 'News') => new SourceText(title, { url: '', title, text });
const paragraphs = (count, about = 'gardens') =>
  Array.from({ length: count }, (_, n) => `Paragraph ${n} is on ${about}, and goes on at some length about them.`);

function gathered(text, { own = false, title, needs = [['audit']], budget = 5_000, name = 'Acme' } = {}) {
  const evidence = [{ source: source(text, title), own }];
  return gather({ names: [name], evidence, needs, budget }).passages.map((passage) => passage.text);
}

test.each([
  ['its own', { own: true }, 'We make anvils.'],
  ['one whose title names it', { title: 'Acme case study' }, 'We make anvils.'],
  ['an article that names it', {}, 'Acme makes anvils.'],
])('a short document goes whole: %s', (_case, options, opening) => {
  const lines = [opening, ...paragraphs(20)];
  expect(gathered(lines.join('\n\n'), options)).toEqual(lines);
});

test('a long article that keeps naming the entity is searched throughout', () => {
  const lines = paragraphs(60).map((line, n) => (n < 30 && n % 2 === 0 ? `Acme is here. ${line}` : line));
  expect(gathered([...lines, 'We passed the audit.'].join('\n\n'), { budget: 1_000 })).toContain(
    'We passed the audit.',
  );
});

test('text with none of the words fills what the ranked passages leave', () => {
  const lines = [...paragraphs(100), 'The audit was passed.'];
  const shown = gathered(lines.join('\n\n'), { own: true, budget: 2_000 });
  expect(shown.at(-1)).toBe('The audit was passed.');
  expect(shown.join('').length).toBeGreaterThan(1_900);
  expect(shown.join('').length).toBeLessThanOrEqual(2_000);
});

test.each([
  [
    "a list's introduction",
    '# Users\n\n## Known\n\nThese passed:\n\n- Bolt\n- Acme\n- Cog',
    ['These passed:', '- Acme'],
  ],
  ['the opening of its document', '# Users\n\nAll passed.\n\n## List\n\n- Bolt\n- Acme', ['All passed.', '- Acme']],
  ['the items under it', '- Acme\n  - passed\n- Bolt\n  - failed', ['- Acme', '- passed']],
  ['its parent item', '- Norway\n  - Bolt\n  - Acme', ['- Norway', '- Acme']],
  ['its section', '## Bolt\n\nFailed.\n\n## Acme\n\nPassed.\n\n## Cog\n\nFailed too.', ['Passed.']],
  ['nothing, if it is a heading with nothing under it', '# Passed\n\n## Acme\n\n## Bolt', ['## Acme']],
])("an entry in another's list comes with %s, and without its neighbours", (_case, text, expected) => {
  expect(gathered(text)).toEqual(expected);
});

test('a pronoun comes with its antecedent', () => {
  const lines = [...paragraphs(50), 'Ida Lind joined in May.', 'She led the audit.', ...paragraphs(50, 'ponds')];
  const shown = gathered(lines.join('\n\n'), { own: true, budget: 150 });
  expect(shown.slice(-2)).toEqual(['Ida Lind joined in May.', 'She led the audit.']);
});

test.each([
  ['surname', 'Ida Maria Lind', 'Ida Maria Lind is a chemist.', 'A prize went to Lind.'],
  ['abbreviation', 'Marine Research Fund', 'The Marine Research Fund (MaReFo) is new.', 'MaReFo gives grants.'],
  ['former name', 'Acme', 'Acme, formerly Apex Tools, is old.', 'Apex Tools made anvils.'],
])('a long article gives the passages that use its %s', (_case, name, first, later) => {
  const shown = gathered([first, ...paragraphs(100), later, ...paragraphs(100, 'ponds')].join('\n\n'), { name });
  expect(shown).toEqual(expect.arrayContaining([first, later]));
  expect(shown.length).toBeLessThan(10);
});

test('a pull quote is not shown beside the paragraph that it repeats', () => {
  const said = 'We make more anvils than anyone else in Europe';
  expect(gathered(`"${said}," says Ida.\n\n"${said}."`, { own: true })).toEqual([`"${said}," says Ida.`]);
});

test('a heading with a figure is no bare one, and a first word may be all that names a firm', () => {
  expect(gathered('## 250 employees\n\n## 2. Contact', { own: true })).toEqual(['## 250 employees']);
  expect(gathered('Kestrel passed.', { name: 'Kestrel Freight Solutions' })).toEqual(['Kestrel passed.']);
  expect(gathered('Northern winds are cold, as northern winds go.', { name: 'Northern Freight Solutions' })).toEqual(
    [],
  );
});

test('bare headings are worth no call', () => {
  const evidence = [{ source: source('# Acme\n\n## Challenge\n\n## Solution'), own: true }];
  expect(gather({ names: ['Acme'], evidence, needs: [['challenge']], budget: 5_000 })).toMatchObject({
    passages: [],
    couldHelp: false,
  });
});

test('an accepted quote is shown again, whatever the words, and before all else', () => {
  const text = [...paragraphs(100, 'audits'), 'Filler. Location: Oslo.'].join('\n\n');
  const accepted = [{ sourceId: 'News', start: text.indexOf('Location'), end: text.length }];
  const evidence = [{ source: source(text), own: true }];
  const { passages } = gather({ names: ['Acme'], evidence, needs: [['audit']], budget: 85, accepted });
  expect(passages.at(-1).text).toMatch(/Location: Oslo\.$/);
});

test('a large table is indexed in a thread, and gives the same row with its header', async () => {
  const rows = Array.from({ length: 5_000 }, (_, n) => `| Firm ${n} Works | ${n * 7} |`);
  const content = {
    url: '',
    title: 'Register',
    text: ['Members:\n', '| Name | Staff |', '| --- | --- |', ...rows].join('\n'),
  };
  const [threaded, direct] = [await SourceText.load('a', content), new SourceText('a', content)];
  expect(threaded.passages).toEqual(direct.passages);
  const evidence = [{ source: threaded, own: false }];
  expect(gather({ names: ['Firm 4321 Works'], evidence, needs: [['staff']], budget: 5_000 }).passages).toMatchObject([
    { text: 'Members:' },
    { text: '| Firm 4321 Works | 30247 |', headings: ['| Name | Staff |'] },
  ]);
});
