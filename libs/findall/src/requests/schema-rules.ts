import { InvalidInputError, LIMITS, type MatchCondition, type Problem } from '#contract';
import { fieldsOf, type NewEnrichment } from '../enrichment/enrichments.js';
import type { Run } from '../run/run.js';

type Loc = Problem['loc'];

/** Conditions and enrichment fields share a candidate's `output`, so no two may have the same name. */
export function checkNames(
  { conditions, enrichments }: { conditions: MatchCondition[]; enrichments: NewEnrichment[] },
  locOfEnrichment = (index: number): Loc => ['body', 'enrichments', index],
): void {
  const named = [
    ...conditions.map(({ name }, index) => ({ name, loc: ['body', 'match_conditions', index, 'name'] })),
    ...enrichments.flatMap((enrichment, index) =>
      fieldsOf(enrichment).map(({ name }) => ({ name, loc: locOfEnrichment(index) })),
    ),
  ];
  const seen = new Set<string>();
  for (const { name, loc } of named) {
    if (seen.has(name))
      throw InvalidInputError.at(loc, `"${name}" is already the name of a condition or an enrichment field`);
    seen.add(name);
  }
}

export function checkPreviewLimit({ generator, matchLimit }: Pick<Run, 'generator' | 'matchLimit'>): void {
  if (generator !== 'preview' || matchLimit <= LIMITS.maxPreviewCandidates) return;
  throw InvalidInputError.at(
    ['body', 'match_limit'],
    `must be from ${LIMITS.minMatches} to ${LIMITS.maxPreviewCandidates} for a preview, where it counts candidates evaluated`,
  );
}
