import { Tally } from '#contract';
import { SourceText } from '#evidence';
import type { Judge } from '#judges';
import type { Tier } from '#model';
import { research, TIERS } from '#research';
import { type Figure, shareOf } from '../figures.js';
import type { AttributionCase, AttributionText } from './data.js';

export interface AttributionScores {
  cases: number;
  /** The shares of sentences that stand as evidence: of those about the entity, and of those about another. */
  own: Figure;
  other: Figure;
  /** The shares that stand at the judge's own confidence. */
  sure: { own: Figure; other: Figure };
  mistakes: AttributionCase[];
}

const FIELD = { kind: 'condition', name: 'described', description: 'The sources must state a fact about it.' } as const;

/** Each text is someone else's page, and goes through research with a judge that quotes the sentence whatever it sees. */
export async function scoreAttribution(texts: AttributionText[], tier: Tier): Promise<AttributionScores> {
  const results = [];
  for (const { text, cases } of texts) {
    const source = await SourceText.load('text', { url: 'https://page.invalid/', title: '', text });
    for (const one of cases) results.push({ one, ...(await findingFor(one, source, tier)) });
  }
  const sharesOf = (holds: (result: (typeof results)[number]) => boolean) => ({
    own: shareOf(
      results.filter(({ one }) => one.about === 'own'),
      holds,
    ),
    other: shareOf(
      results.filter(({ one }) => one.about === 'other'),
      holds,
    ),
  });
  return {
    cases: results.length,
    ...sharesOf(({ verdict }) => verdict === 'met'),
    sure: sharesOf(({ confidence }) => confidence === 'high'),
    mistakes: results.filter(({ one, verdict }) => (verdict === 'met') !== (one.about === 'own')).map(({ one }) => one),
  };
}

async function findingFor({ entity, sentence }: AttributionCase, source: SourceText, tier: Tier) {
  const claim = { field: FIELD.name, verdict: 'met', value: 'yes', reasoning: '', confidence: 'high' };
  const judge = { free: false, answer: async () => [{ ...claim, quotes: [{ passage: 0, text: sentence }] }] };
  const { findings } = await research(
    {
      subject: { name: entity, url: '', entityType: 'entities' },
      fields: [FIELD],
      plan: [],
      find: async () => [{ source, own: false }],
      passageChars: TIERS[tier].passageChars,
      followUps: 0,
    },
    judge as unknown as Judge,
    new Tally(new AbortController().signal),
  );
  return findings[0];
}
