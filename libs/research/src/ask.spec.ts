import { ProviderError } from '#contract';
import { answerPrompt } from '#judges';
import { strictSubsetFaults } from '../../../test/stand-ins/strict-subset.js';
import { ask, met, other, own, unknown, valueField } from '../../../test/support/research.js';

describe('a refused quote', () => {
  const page = [other('Acme makes anvils and has SOC 2. Bolt has SOC 2 Type II.')];
  const thenSays = (first, second) => (_field, question) => (question.objections ? second : first);

  test('is explained to the judge, which may mend it', async () => {
    const { finding, questions } = await ask(page, thenSays(met('Bolt has SOC 2'), met('anvils and has SOC 2')));
    expect(finding).toMatchObject({ verdict: 'met', reasoning: expect.stringMatching(/asked again/) });
    expect(answerPrompt(questions[1]).input).toContain('the quote "Bolt has SOC 2" is about someone else');
  });

  test.each([
    ['Bolt has SOC 2', /about another entity: "Bolt has SOC 2 Type II."/],
    ['Acme is audited yearly', /not in the sources/],
  ])('%j gets one re-ask in all, and shows in the basis', async (quote, reason) => {
    const later = [other('Acme was audited for SOC 2 in May.', 'later')];
    const { finding, questions } = await ask(page, met(quote), { followUps: 1, later });
    expect(questions.map(({ objections }) => !!objections)).toEqual([false, true, false]);
    expect(finding).toMatchObject({ verdict: 'unknown', reasoning: expect.stringMatching(reason) });
    expect(finding.reasoning).not.toContain('audited yearly');
  });

  test('takes its answer with it when the judge then withdraws, though another quote stood', async () => {
    const quotes = ['Acme makes anvils', 'Bolt has SOC 2'].map((text) => ({ passage: 0, text }));
    expect((await ask(page, thenSays(met('', { quotes }), unknown))).finding.verdict).toBe('unknown');
  });
});

describe('a value that does not fit its field', () => {
  const fields = [
    valueField('town', { type: 'string' }),
    valueField('code', { type: 'string', pattern: '^[A-Z]{2}$' }),
  ];
  const page = [own('It is in Bergen, Norway.')];
  const answering = (second) => (field, question) =>
    field.name === 'town'
      ? met('in Bergen', { value: 'Bergen' })
      : question.objections
        ? second
        : met('Norway', { value: 'Norway' });

  test('is asked for again by itself, with the error quoted', async () => {
    const { findings, questions } = await ask(page, answering(met('Norway', { value: 'NO' })), { fields });
    expect(findings.map(({ value }) => value)).toEqual(['Bergen', 'NO']);
    expect(questions[1].fields).toEqual([fields[1]]);
    expect(answerPrompt(questions[1]).input).toContain('- q1 was "Norway", but the value must match pattern');
  });

  test.each([
    ['still does not fit', met('Norway', { value: 'NOR' })],
    ['is withdrawn', met('', { value: null })],
    ['fits but has lost its quote', met('Sweden', { value: 'SE' })],
  ])('and then %s is null, with the reason and no third try', async (_case, second) => {
    const { findings, questions } = await ask(page, answering(second), { fields, followUps: 2 });
    expect(findings[1]).toMatchObject({ value: null, reasoning: expect.stringMatching(/does not fit.*pattern/) });
    expect(questions).toHaveLength(2);
  });
});

describe('a hundred fields', () => {
  const hundred = (schema) => Array.from({ length: 100 }, (_, n) => valueField(`f${n}`, schema));
  const page = [own('It makes anvils.')];

  test.each([
    ['texts', { type: 'string' }],
    ['lists', { type: 'array', items: { type: 'string' } }],
    ['enums', { type: 'integer', enum: Array.from({ length: 150 }, (_, n) => n) }],
  ])('of %s are asked once each, in calls that a strict server takes', async (_case, schema) => {
    const fields = hundred(schema);
    const { findings, questions } = await ask(page, met('', { value: null }), { fields });
    expect(questions.flatMap((question) => question.fields)).toEqual(fields);
    expect(findings.map(({ field }) => field)).toEqual(fields.map(({ name }) => name));
    for (const prompt of questions.map(answerPrompt)) {
      expect(strictSubsetFaults(prompt.schema)).toEqual([]);
      expect(prompt.maxOutputTokens).toBeLessThanOrEqual(4_096);
    }
  });

  const refusing = (pattern, reach) => (field) => {
    if (pattern.test(field.name)) throw new ProviderError(reach, 'Declined.');
    return met('makes anvils');
  };
  const fields = hundred({ type: 'string' });

  test('lose only one batch to a refusal', async () => {
    const { findings, warnings } = await ask(page, refusing(/^f0$/, 'request'), { fields });
    expect(findings.filter(({ value }) => value === 'yes')).toHaveLength(90);
    expect(findings[0].reasoning).toBe('Could not be looked up. Declined.');
    expect(warnings).toMatchObject([{ type: 'enrichment_failed' }]);
  });

  test('fail together when all are refused, or in an outage', async () => {
    await expect(ask(page, refusing(/f/, 'request'), { fields })).rejects.toThrow('Declined.');
    await expect(ask(page, refusing(/^f99$/, 'transient'), { fields })).rejects.toThrow('Declined.');
  });
});
