import { answerPrompt } from '#judges';
import { ask, met, other, own, SOC2, textsOf, unknown, valueField } from '../../../test/support/research.js';
import { basisOf } from './basis.js';

describe('research adds up:', () => {
  const LIST = valueField('products', { type: 'array', items: { type: 'string' } });
  const TEXT = valueField('answer', { type: 'string', maxLength: 8_000 });
  const page = [own('It makes anvils.\n\nIt was founded in 1902.')];
  const later = [other('Acme added tongs to its products in May.')];
  const inTurn =
    (...claims) =>
    (_field, _question, call) =>
      claims[call - 1];
  const some = met('makes anvils', { value: ['anvils'], lookFor: 'products' });

  test('a partial list stays open, and its quotes and items go on into the follow-up', async () => {
    const claim = inTurn(some, met('added tongs', { value: ['tongs'] }));
    const { finding, questions } = await ask(page, claim, { fields: [LIST], followUps: 2, later });
    expect(textsOf(questions[1])).toEqual(['It makes anvils.', 'Acme added tongs to its products in May.']);
    expect(answerPrompt(questions[1]).input).toContain('products => ["anvils"]');
    expect(finding.value).toEqual(['anvils', 'tongs']);
    expect(finding.parts.map(({ citations }) => citations.map(({ source_id }) => source_id))).toEqual([
      ['own'],
      ['other'],
    ]);
    expect(basisOf(finding).reasoning).not.toMatch(/incomplete/);
  });

  test.each([
    ['a list', LIST, some, ['anvils']],
    ['a text', TEXT, met('makes anvils', { value: 'It makes anvils.', lookFor: 'products' }), 'It makes anvils.'],
    ['an open condition', SOC2, met('makes anvils', { ...unknown, quotes: some.quotes }), null],
  ])('an emptier round takes nothing from %s', async (_case, field, first, value) => {
    const claim = inTurn({ ...first, lookFor: 'products' }, { ...unknown, reasoning: 'Nothing here.' });
    const { finding, questions } = await ask(page, claim, { fields: [field], followUps: 1, later });
    expect(questions).toHaveLength(2);
    expect(finding).toMatchObject({ value, reasoning: 'Because.', citations: [{ excerpts: ['It makes anvils.'] }] });
    expect(/incomplete.*"products"/.test(basisOf(finding).reasoning)).toBe(value !== null);
  });

  test.each([
    ['nothing new', []],
    ['only a scrap with none of the words', [other('- Acme\n- Bolt')]],
  ])('no call is made when a follow-up finds %s', async (_case, later) => {
    expect((await ask(page, unknown, { followUps: 2, later })).questions).toHaveLength(1);
  });

  test.each([
    [
      'rounds of one name',
      { type: 'array' },
      [{ round: 'Seed', year: 2019 }],
      [{ round: 'Seed', year: 2021 }],
      [{ year: 2019 }, { year: 2021 }],
    ],
    [
      'an item that is filled in',
      { type: 'array' },
      [{ round: 'Seed', year: null }],
      [{ round: 'Seed', year: 2021 }],
      [{ year: 2021 }],
    ],
    [
      'members left empty',
      { type: 'object' },
      { round: 'Seed', year: null },
      { round: '', year: 2021 },
      { round: 'Seed', year: 2021 },
    ],
  ])('%s', async (_case, { type }, first, second, expected) => {
    const item = { type: 'object', properties: { round: { type: 'string' }, year: { type: ['integer', 'null'] } } };
    const fields = [valueField('products', type === 'array' ? { type, items: item } : item)];
    const claim = inTurn({ ...some, value: first }, met('added tongs', { value: second }));
    expect((await ask(page, claim, { fields, followUps: 1, later })).finding.value).toMatchObject(expected);
  });

  test('a later text keeps the cited sentences that it leaves out', async () => {
    const claim = inTurn({ ...some, value: 'It makes anvils.' }, met('added tongs', { value: 'It makes tongs too.' }));
    const { finding } = await ask(page, claim, { fields: [TEXT], followUps: 1, later });
    expect(finding.parts.map(({ value, citations }) => [value, citations[0].source_id])).toEqual([
      ['It makes anvils.', 'own'],
      ['It makes tongs too.', 'other'],
    ]);
  });
});
