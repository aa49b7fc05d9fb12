import { ask, met, other, own, SOC2 } from '../../../../test/support/research.js';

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
