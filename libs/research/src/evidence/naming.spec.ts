import { splitPassages } from '#documents';
import { Name } from './naming.js';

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
  const subjects = ['Acme', 'Bolt'].filter((name) => new Name(name).isSubjectAt(passage, row.indexOf(from)));
  expect(subjects).toEqual(expected);
});

test.each([
  ['## Acme and Bolt\n\n| Feature | Acme | Bolt |\n|---|---|---|\n| Audited | No | Yes |', false],
  ['| Acme model | Weight |\n|---|---|\n| Junior | 9 kg |', true],
  ['## Reviews | Acme\n\nSturdy and cheap.', true],
])('only a column of its own narrows what a heading gives an entity: %j', (text, expected) => {
  const [last] = splitPassages(text).slice(-1);
  expect(new Name('Acme').isSubjectAt(last, 0)).toBe(expected);
});

test.each([
  ['Acme', 'Acme makes anvils. In 2020 it passed an audit.', true],
  ['Acme', 'Acme makes anvils. Based in Oslo, Norway, the firm passed an audit.', true],
  ['Acme', '- Acme. Makes anvils. Passed an audit.', true],
  ['Apex Partners', '## Apex Partners\n\nPassed an audit.', true],
  ['Acme', '## Bolt alternatives\n\n### Acme\n\nPassed an audit.', true],
  ['South Sudan', 'South Sudan passed an audit.', true],
  ['Sudan', 'South Sudan passed an audit.', false],
  ['Acme', 'Acme makes anvils. Bolt says it passed an audit.', false],
  ['Acme', 'Acme makes anvils. Bolt, its rival, passed an audit.', false],
  ['Acme', 'Acme makes anvils. Today Bolt said it passed an audit.', false],
  ['Acme', '## Acme alternatives\n\nBolt passed an audit.', false],
  ['Acme', '## Acme\n\n### Competitors\n\nBolt passed an audit.', false],
])('%s is the subject of the last sentence of %j: %j', (name, text, expected) => {
  const [last] = splitPassages(text).slice(-1);
  expect(new Name(name).isSubjectAt(last, last.text.length - 1)).toBe(expected);
});
