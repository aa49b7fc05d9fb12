import { ProviderError, Tally } from '#contract';
import { SourceText } from '#evidence';
import { answerPrompt } from '#judges';
import { PromptTooLongError } from '#model';
import { strictSubsetFaults } from '../../../test/stand-ins/strict-subset.js';
import { basisOf } from './basis.js';
import { research } from './research.js';

const SOC2 = { kind: 'condition', name: 'soc2', description: 'Company must have SOC 2.' };
const own = (text) => ({
  source: new SourceText('own', { url: 'https://acme.test/', title: 'Acme', text }),
  own: true,
});
const other = (text, id = 'other') => ({
  source: new SourceText(id, { url: 'https://news.test/', title: 'News', text }),
  own: false,
});
const unknown = { verdict: 'unknown', value: null, quotes: [] };
const textsOf = ({ passages }) => passages.map(({ text }) => text);
const met = (text, more = {}) => ({
  verdict: 'met',
  value: 'yes',
  quotes: text ? [{ passage: 0, text }] : [],
  ...more,
});

/** Runs `research` with a judge that makes the given claim about each field. `later` is what a follow-up finds. */
async function ask(
  evidence,
  claim,
  { fields = [SOC2], followUps = 0, passageChars = 5_000, later = [], ...more } = {},
) {
  const questions = [];
  const judge = {
    async answer(question) {
      questions.push(question);
      return question.fields.map((field) => ({
        field: field.name,
        reasoning: 'Because.',
        confidence: 'high',
        ...(typeof claim === 'function' ? claim(field, question, questions.length) : claim),
      }));
    },
  };
  const subject = { name: 'Acme Ltd', url: '', entityType: 'companies' };
  const tally = new Tally(new AbortController().signal);
  const find = async (_words, lookFor) => [...evidence, ...(lookFor === null ? [] : later)];
  const { findings, isWrongKind } = await research(
    { subject, fields, plan: [], find, followUps, passageChars, ...more },
    judge,
    tally,
  );
  return { finding: findings[0], findings, questions, isWrongKind, warnings: tally.warnings };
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

  test.each([
    ['an attribute that everyone has', 'Must not be headquartered in Peru.', own('It makes anvils.'), /needs a quote/],
    ['a bare entry in a list', 'Has never been acquired.', other('Members:\n\n- Acme\n- Bolt'), /too little/],
    [
      'a page that says nothing',
      'Has never been acquired.',
      own('We use cookies.\n\nHome\n\nLogin\n\nContact'),
      /too little/,
    ],
  ])('absence is not met for %s', async (_case, description, evidence, reason) => {
    const { finding } = await ask([evidence], met('', { byAbsence: true }), { fields: [{ ...SOC2, description }] });
    expect(finding).toMatchObject({ verdict: 'unknown', reasoning: expect.stringMatching(reason) });
  });

  test('a doubtful quote stands at lower confidence, and says so', async () => {
    const { finding, questions } = await ask(
      [other('Acme makes anvils. Certification to SOC 2 came in May.')],
      met('SOC 2 came'),
    );
    expect(finding).toMatchObject({
      verdict: 'met',
      confidence: 'medium',
      reasoning: expect.stringMatching(/plainly/),
    });
    expect(questions).toHaveLength(1);
  });

  test.each([
    ['introduction', 'Widget has SOC 2 users, namely:\n\n- Bolt\n- Acme', 'Widget has SOC 2 users, namely:'],
    ['heading', '## SOC 2 holders\n\n- Bolt\n- Acme', 'SOC 2 holders'],
  ])("a list's %s is cited with the entity's entry, and without marks", async (_case, text, quote) => {
    const { finding } = await ask([other(text)], met(quote));
    expect(finding).toMatchObject({ verdict: 'met', confidence: 'high', citations: [{ excerpts: [quote, 'Acme'] }] });
  });

  test('a bare heading is no quote', async () => {
    const { finding } = await ask([own('## Compliance\n\nWe make anvils.')], met('Compliance'));
    expect(finding).toMatchObject({ verdict: 'unknown', reasoning: expect.stringMatching(/only a heading/) });
  });
});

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

  test('each item has its own citation, found by code if need be, or is marked as having none', async () => {
    const source = own('It makes anvils.\n\nSie stellt auch Zangen her.\n\nHammers are made too.');
    const quotes = [some.quotes[0], { passage: 1, text: 'auch Zangen', supports: 'tongs' }];
    const { finding } = await ask([source], met('', { value: ['anvils', 'tongs', 'hammers', 'rockets'], quotes }), {
      fields: [LIST],
    });
    expect(finding.parts.map(({ field, citations }) => [field, citations[0]?.excerpts])).toEqual([
      ['products.0', ['It makes anvils.']],
      ['products.1', ['Sie stellt auch Zangen her.']],
      ['products.2', ['Hammers are made too.']],
      ['products.3', undefined],
    ]);
    expect(basisOf(finding).reasoning).toContain('No quote bears out "rockets".');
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

  test('a part is not borne out by a denial, nor by a quote that points at every part', async () => {
    const source = own('Acme makes anvils. Acme does not make rockets.');
    const quotes = [{ passage: 0, text: 'Acme makes anvils', supports: 'Acme' }];
    for (const [field, value] of [
      [LIST, ['anvils', 'rockets']],
      [TEXT, 'Acme makes anvils. Acme is very rich.'],
    ]) {
      const { finding } = await ask([source], met('', { value, quotes }), { fields: [field] });
      expect(finding.parts.map(({ citations }) => citations.length)).toEqual([1, 0]);
    }
  });

  test('so has each sentence of a text', async () => {
    const value = 'Acme is a smithy. It was founded in 1902. It was founded in 1850.';
    const quotes = [
      { ...some.quotes[0], supports: 'is a smithy' },
      { passage: 1, text: 'founded in 1902' },
    ];
    const { finding } = await ask(page, met('', { value, quotes }), { fields: [TEXT] });
    expect(finding.parts.map(({ citations }) => citations.flatMap(({ excerpts }) => excerpts))).toEqual([
      ['It makes anvils.'],
      ['It was founded in 1902.'],
      [],
    ]);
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
