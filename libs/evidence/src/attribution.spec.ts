import { splitPassages } from '#documents';
import { Attribution } from './attribution.js';
import { isInOwnColumn } from './columns.js';
import { Name } from './naming.js';
import { sentencesOf } from './sentences.js';

function reading(name, text, { own = false, title = '' } = {}) {
  const passages = splitPassages(text).map((passage) => ({ ...passage, source: { id: 'a', url: '', title, own } }));
  return { last: passages.at(-1), attribution: new Attribution([name], passages, 'Must have been audited.') };
}

/** Whom the last sentence is about. */
function about(name, text, { related = '', ...source } = {}) {
  const { last, attribution } = reading(name, text, source);
  return attribution.of(last, sentencesOf(last.text).at(-1), related);
}

test.each([
  ['| Feature | Acme | Bolt |', '| Audited | No | Yes |', '| Audited', []],
  ['| Feature | Acme | Bolt |', '| Audited | Yes | Yes |', '| Audited', ['Acme', 'Bolt']],
  ['| Feature | Acme | Bolt |', '| Audit | Has none. | Passed in May. |', '| Audit', ['Acme']],
  ['| Feature | Acme | Bolt |', '| Audit | Has none. | Passed in May. |', 'Passed', ['Bolt']],
  ['|| Acme | Bolt |', '| Audit || Passed \\| renewed |', 'Passed', ['Bolt']],
  ['Feature | Acme | Bolt', 'Audit | none | passed', 'passed', ['Bolt']],
  ['| Acme | Bolt |', '| Audited | Not audited |', '| Audited', []],
  ['| Year | Acme sales | Acme staff |', '| 2020 | 9 | 4 |', '| 2020', ['Acme']],
])('under %s, the row %s from "%s" on is about %j', (header, row, from, expected) => {
  const passage = splitPassages(`${header}\n|---|---|\n${row}`)[1];
  const start = row.indexOf(from);
  const quoted = { start, end: sentencesOf(row).find(({ end }) => end > start).end };
  const subjects = ['Acme', 'Bolt'].filter((name) => isInOwnColumn(new Name(name), passage, quoted));
  expect(subjects).toEqual(expected);
});

test.each([
  ['## Acme and Bolt\n\n| Feature | Acme | Bolt |\n|---|---|---|\n| Audited | No | Yes |', false],
  ['| Acme model | Weight |\n|---|---|\n| Junior | 9 kg |', true],
  ['## Reviews | Acme\n\nSturdy and cheap.', true],
])('only a column of its own narrows what a heading gives an entity: %j', (text, expected) => {
  expect(about('Acme', text)).toBe(expected ? 'entity' : 'other');
});

test.each([
  ['Acme', 'Acme makes anvils. In 2020 it passed an audit.'],
  ['Acme', 'Acme makes anvils. Based in Oslo, Norway, the firm passed an audit.'],
  ['Acme', 'Acme makes anvils.\n\nIt passed an audit.'],
  ['Acme', '- Acme. Makes anvils. Passed an audit.'],
  ['Acme', '- Bolt\n- Acme\n  - Passed an audit.'],
  ['Apex Partners', '## Apex Partners\n\nPassed an audit.'],
  ['Acme', '## Bolt alternatives\n\n### Acme\n\nPassed an audit.'],
  ['South Sudan', 'South Sudan passed an audit.'],
  ['Ida Maria Lind', 'Ida Maria Lind is a chemist. Lind won a prize.'],
  ['Ida Maria Lind', 'Ida Maria Lind is a chemist. Although Dr. Lind left, work went on.'],
  ['Ida Maria Lind', 'Ida Lind was hired.'],
  ['Ida Maria Lind', 'Ida Maria Lind is a chemist. I. M. Lind signed it.'],
  ['Pieter van der Berg', 'Pieter van der Berg is a chemist. Van der Berg won a prize.'],
  ['Kestrel Logistics GmbH', 'Kestrel Logistics is a carrier. Kestrel’s fleet is new.'],
  ['Northern Rail Trust', 'The Northern Rail Trust runs trains. NRT passed an audit.'],
  ['Marine Research Fund', 'The Marine Research Fund (MaReFo) gives grants. MaReFo passed an audit.'],
  ['Acme', 'Acme, formerly Apex Tools, makes anvils. Apex Tools passed an audit.'],
  ['Apex Tools', 'Apex Tools was renamed Acme in 2019. Acme passed an audit.'],
  ['Kowalska Meble', 'Fabryka jest duża i bardzo nowoczesna. Siedziba Kowalskiej Mebli znajduje się w Płocku.'],
  ['Северсталь', 'Новый завод Северстали открылся в прошлом году в Череповце.'],
  ['한빛전자', '한빛전자는 서울에 본사를 두고 있다.'],
])('%s is the subject of the last sentence of %j', (name, text) => {
  expect(about(name, text)).toBe('entity');
});

test.each([
  ['Acme', 'Acme makes anvils. Revenue doubled last year.'],
  ['Acme', 'Acme makes anvils. Certification was granted in May.'],
  ['Acme', 'Acme makes anvils. Swiss customers buy most of them.'],
  ['Acme', 'Acme makes anvils. Bolt Ventures led its last round.'],
  ['Acme', 'Unlike Acme, Bolt passed an audit.'],
  ['Acme', 'Acme has offices in:\n\n- Berlin\n- Oslo'],
  ['Acme', 'Acme makes anvils. Bolt bought it in 2020.'],
  ['Acme', 'Acme makes anvils. Ida Lind is its chief executive.'],
  ['Acme', 'Acme makes anvils. Ida Lind says that "we passed an audit".'],
  ['Acme', 'Acme makes anvils. Sturdy and cheap.'],
  ['Acme', 'Bolt bought Acme. It passed an audit.'],
  ['Acme', 'Acme stellt seit vielen Jahren Ambosse her. Gegründet wurde das Unternehmen in der Schweiz.'],
  ['Ida Maria Lind', 'Lind won a prize.'],
  ['Ida Maria Lind', 'Ida Maria Lind is a chemist. Bolt hired Lind.'],
])('%s may be the subject of the last sentence of %j', (name, text) => {
  expect(about(name, text)).toBe('doubtful');
});

test.each([
  ['Sudan', 'South Sudan passed an audit.'],
  ['Target', 'Target sells food. Bolt passed an audit, as was the target.'],
  ['Acme', "Acme's competitors are:\n\n- Bolt passed an audit."],
  ['Niger', 'Niger is dry. Nigeria exports oil.'],
  ['Acme', 'Acme makes anvils. Bolt says it passed an audit.'],
  ['Acme', 'Acme makes anvils. Bolt, its rival, passed an audit.'],
  ['Acme', 'Acme makes anvils. Today Bolt said it passed an audit.'],
  ['Acme', 'Acme makes anvils. In 2020, Bolt passed an audit in the US.'],
  ['Acme', 'Acme makes anvils. Bolt makes screws. It passed an audit.'],
  ['Acme', '## Acme alternatives\n\nBolt passed an audit.'],
  ['Acme', '## Acme\n\n### Competitors\n\nBolt passed an audit.'],
  ['Acme', '## Acme\n\nAnvils.\n\n## Bolt\n\nAudited: yes'],
  ['Norway', '# Companies based in Norway\n\n- Bolt Tools – Makes screws.'],
  ['Norway', '# Norway: a directory\n\n- Bolt Tools. Makes screws.'],
  ['Acme', '- Acme: anvils\n- bolt.io: audited'],
  ['First Union Bank', 'First Union Bank is old. First Federal Bank passed an audit.'],
  ['Alder Forge', 'Alder Forge makes anvils. Alder Works passed an audit.'],
  ['Ida Maria Lind', 'Ida Maria Lind is a chemist. Per Lind won a prize.'],
  ['University of Oslo', 'The University of Oslo is old. The University of Bergen passed an audit.'],
  ['University of Oslo', 'The University of Oslo is old. Bolt is based in Oslo.'],
])('%s is plainly not the subject of the last sentence of %j', (name, text) => {
  expect(about(name, text)).toBe('other');
});

test('a sentence about someone else counts when the answer is that someone', () => {
  const text = 'Acme makes anvils. Ida Lind became chief executive in May.';
  expect([about('Acme', text), about('Acme', text, { related: '"Ida Lind"' })]).toEqual(['other', 'doubtful']);
});

test.each([
  [{ own: true }, 'We passed an audit.', 'entity'],
  [{ own: true }, '# Directory\n\n## Acme\n\nAudited: yes', 'entity'],
  [{ own: true }, '## Investors\n\n- Bolt Ventures', 'doubtful'],
  [{ own: true }, 'Apex Tools passed an audit.', 'doubtful'],
  [{ own: true }, '## Our customers\n\nBolt passed an audit.', 'other'],
  [{ title: 'How Acme moved to the cloud' }, 'Kubernetes runs on 200 nodes.', 'doubtful'],
  [{ title: 'Acme buys Bolt' }, 'Bolt passed an audit.', 'other'],
])('in a source that is %j, %j is about: %s', (source, text, expected) => {
  expect(about('Acme', text, source)).toBe(expected);
});

test('a clause about someone else is theirs, though its sentence names the entity', () => {
  const { last, attribution } = reading('Acme', 'Acme has an office in Oslo, while Bolt passed an audit.');
  const of = (words) => {
    const start = last.text.indexOf(words);
    return attribution.of(last, { start: 0, end: last.end, quoted: { start, end: start + words.length } });
  };
  expect([of('Bolt passed an audit'), of('passed an audit'), of('Oslo, while')]).toEqual(['other', 'other', 'entity']);
});

test("in a comparison, a quote of the entity's cell stands and one of its neighbour's does not", () => {
  const { last, attribution } = reading('Acme', '| Feature | Acme | Bolt |\n|---|---|---|\n| Audited | Yes | No |');
  const of = (words) => {
    const start = last.text.indexOf(words);
    return attribution.of(last, { start: 0, end: last.text.length, quoted: { start, end: start + words.length } });
  };
  expect([of('Audited | Yes'), of('No')]).toEqual(['entity', 'other']);
});
