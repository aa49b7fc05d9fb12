import { PromptTooLongError } from '#model';
import { SourceText } from './evidence/source-text.js';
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
  const findings = await research(
    { subject, fields, plan: [], gather: async () => evidence, followUps, passageChars },
    judge,
    {},
  );
  return { finding: findings[0], questions };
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

  test('a value that does not fit its field is null, with the reason', async () => {
    const fields = [{ kind: 'value', name: 'staff', description: '', schema: { type: 'integer' } }];
    const { finding } = await ask([own('Staff: many')], met('Staff: many', { value: 'many' }), { fields });
    expect(finding).toMatchObject({ value: null, reasoning: expect.stringContaining('does not fit') });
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
