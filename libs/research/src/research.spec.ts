import { ProviderError, Tally } from '#contract';
import { PromptTooLongError } from '#model';
import { strictSubsetFaults } from '../../../test/stand-ins/strict-subset.js';
import { SourceText } from './evidence/source-text.js';
import { answerPrompt } from './model/answer.prompt.js';
import { research } from './research.js';

const SOC2 = { kind: 'condition', name: 'soc2', description: 'Company must have SOC 2.' };
const own = (text) => ({ source: new SourceText('own', 'https://acme.test/', 'Acme', text), own: true });
const other = (text) => ({ source: new SourceText('other', 'https://news.test/', 'News', text), own: false });
const met = (text, more = {}) => ({
  verdict: 'met',
  value: 'yes',
  quotes: text ? [{ passage: 0, text }] : [],
  ...more,
});

/** Runs `research` with a judge that makes the given claim about each field. */
async function ask(evidence, claim, { fields = [SOC2], followUps = 0, passageChars = 5_000 } = {}) {
  const questions = [];
  const judge = {
    async answer(question) {
      questions.push(question);
      return question.fields.map((field) => ({
        field: field.name,
        reasoning: 'Because.',
        confidence: 'high',
        ...(typeof claim === 'function' ? claim(field, question) : claim),
      }));
    },
  };
  const subject = { name: 'Acme Ltd', url: '', entityType: 'companies' };
  const tally = new Tally(new AbortController().signal);
  const findings = await research(
    { subject, fields, plan: [], gather: async () => evidence, followUps, passageChars },
    judge,
    tally,
  );
  return { finding: findings[0], findings, questions, warnings: tally.warnings };
}

describe('citations', () => {
  test('take their URL and excerpt from the source, wherever the judge says they are', async () => {
    const quotes = [{ passage: 7, text: 'HAS soc 2', url: 'https://acme.test/invented' }];
    const { finding } = await ask([own('Intro.\n\nIt has SOC 2.')], met('', { quotes }));
    expect(finding.verdict).toBe('met');
    expect(finding.citations).toEqual([
      { url: 'https://acme.test/', title: 'Acme', excerpts: ['It has SOC 2.'], source_id: 'own' },
    ]);
  });

  test.each([
    ['a quote from a page that was never read', own('It makes anvils.'), met('It has SOC 2')],
    ['no quote', own('It has SOC 2.'), met('')],
    ['an ellipsis over a negation', own('Acme is not certified.'), met('is ... certified')],
    ['a sentence about another firm', other('Acme makes anvils. Bolt has SOC 2.'), met('has SOC 2')],
    ['a quote that runs on into another firm', other('Acme makes anvils. Bolt has SOC 2.'), met('anvils. Bolt has')],
    ['an answer to another question only', own('It has SOC 2.'), met('has SOC 2', { field: 'other' })],
    ['absence, for a condition that asks for presence', own('It makes anvils.'), met('', { byAbsence: true })],
  ])('met with %s becomes unknown', async (_case, evidence, claim) => {
    expect((await ask([evidence], claim)).finding).toMatchObject({ verdict: 'unknown', value: null, citations: [] });
  });

  test.each([['Acme makes anvils. It has SOC 2.'], ['## Acme\n\nThe firm is old and has SOC 2.']])(
    "another's page is evidence where it is about the entity: %j",
    async (text) => {
      expect((await ask([other(text)], met('has SOC 2'))).finding.verdict).toBe('met');
    },
  );

  test('a condition of absence may be met without a quote, at low confidence, citing the pages read', async () => {
    const fields = [{ ...SOC2, description: 'Company has never been acquired.' }];
    const { finding } = await ask([own('It makes anvils.')], met('', { byAbsence: true }), { fields });
    expect(finding).toMatchObject({
      verdict: 'met',
      confidence: 'low',
      citations: [{ url: 'https://acme.test/', excerpts: [] }],
    });
  });
});

const valueField = (name, schema) => ({ kind: 'value', name, description: '', schema });

describe('a value that does not fit its field', () => {
  const fields = [
    valueField('town', { type: 'string' }),
    valueField('code', { type: 'string', pattern: '^[A-Z]{2}$' }),
  ];
  const page = [own('It is in Bergen, Norway.')];
  const answering = (second) => (field, question) =>
    field.name === 'town'
      ? met('in Bergen', { value: 'Bergen' })
      : question.misfits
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

  test('is not asked for again when no quote bears it out', async () => {
    expect((await ask(page, met('Sweden', { value: 'Sweden' }), { fields })).questions).toHaveLength(1);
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
    await expect(ask(page, refusing(/^f99$/, 'passing'), { fields })).rejects.toThrow('Declined.');
  });
});

describe('what the judge is shown', () => {
  const long = own(
    Array.from(
      { length: 100 },
      (_, n) => `Paragraph ${n} is on ${n % 4 ? 'gardens' : 'SOC 2'}. ${'Filler. '.repeat(60)}`,
    ).join('\n\n'),
  );
  const unknown = { verdict: 'unknown', value: null, quotes: [] };
  const textsOf = ({ passages }) => passages.map(({ text }) => text);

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
