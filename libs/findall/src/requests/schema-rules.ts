import { type Enrichment, InvalidInputError, LIMITS, type Problem } from '#contract';
import { readOutputSchema, type SchemaField } from '#schema';
import type { Run } from '../run/run.js';

type Loc = Problem['loc'];

export function fieldsOf(enrichment: Pick<Enrichment, 'output_schema'>): SchemaField[] {
  return readOutputSchema(enrichment.output_schema.json_schema, []);
}

/** Conditions and enrichment fields share a candidate's `output`, so no two may have the same name. */
export function checkNames(
  { conditions, enrichments }: Pick<Run, 'conditions' | 'enrichments'>,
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
