import { PromptTooLongError } from '#model';
import { ask, met, other, own, SOC2, textsOf, unknown } from '../../../test/support/research.js';

test('an entity of the wrong kind meets no condition and gets no follow-up', async () => {
  const fields = [SOC2, { ...SOC2, name: 'other' }];
  const claim = (field) =>
    field === SOC2 ? met('has SOC 2') : { ...unknown, isWrongKind: true, reasoning: 'An app.' };
  const later = [other('Acme was audited for SOC 2.')];
  const { findings, questions, isWrongKind } = await ask([own('It has SOC 2.')], claim, {
    fields,
    followUps: 1,
    later,
  });
  expect(findings).toMatchObject(Array(2).fill({ verdict: 'unknown', reasoning: 'An app.' }));
  expect([isWrongKind, questions.length]).toEqual([true, 1]);
});

describe('what the judge is shown', () => {
  const long = own(
    Array.from(
      { length: 100 },
      (_, n) => `Paragraph ${n} is on ${n % 4 ? 'gardens' : 'SOC 2'}. ${'Filler. '.repeat(60)}`,
    ).join('\n\n'),
  );

  test('nothing, when no source names the entity', async () => {
    expect(await ask([other('Bolt has SOC 2.')], met('has SOC 2'))).toMatchObject({
      finding: { verdict: 'unknown' },
      questions: [],
    });
  });

  test('the best passages within its budget, and new ones in each follow-up', async () => {
    const { questions } = await ask([long], unknown, { followUps: 1, passageChars: 2_000 });
    const [first, second] = questions.map(textsOf);
    expect(first.join('').length).toBeLessThanOrEqual(2_000);
    expect(first.filter((text) => !text.includes('SOC 2'))).toEqual([]);
    expect(second.filter((text) => first.includes(text))).toEqual([]);
  });

  test('the end of a long page in another language, by words in that language', async () => {
    const filler = (n) =>
      `Im ${n}. Jahr wurden die Gärten der Stadt von den Kindern mit viel Freude und Geduld gepflegt.`;
    const fact = 'Das Unternehmen beschäftigt heute 120 Mitarbeiterinnen.';
    const page = own([...Array.from({ length: 200 }, (_, n) => filler(n)), fact].join('\n\n'));
    const asked = [];
    const translate = async (_brief, language) => (
      asked.push(language),
      [{ condition: 'soc2', queries: ['Mitarbeiter'] }]
    );
    expect(textsOf((await ask([page], unknown, { translate })).questions[0])).toContain(fact);
    await ask([own(`${filler(1)} ${fact}`), other('Acme has the audit and is proud of that.')], unknown, { translate });
    expect(asked).toEqual(['deu']);
  });

  test('no follow-up once another condition has failed', async () => {
    const claim = (field) => (field === SOC2 ? unknown : met('Paragraph 0', { verdict: 'not_met' }));
    const { questions } = await ask([long], claim, { fields: [SOC2, { ...SOC2, name: 'other' }], followUps: 2 });
    expect(questions).toHaveLength(1);
  });

  test('less, when the model cannot take it all', async () => {
    const claim = (_field, question) => {
      if (textsOf(question).join('').length > 3_000) throw new PromptTooLongError('Too long.');
      return met('is on SOC 2');
    };
    const { finding, questions } = await ask([long], claim);
    expect([finding.verdict, questions.length]).toEqual(['met', 2]);
  });
});
