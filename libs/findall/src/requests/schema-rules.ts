import { type Enrichment, InvalidInputError, LIMITS, type Problem } from '#contract';
import { readOutputSchema, type SchemaField } from '#schema';
import type { Run } from '../run/run.js';
import type { EnrichmentInput } from './inputs.js';

type Loc = Problem['loc'];

export function readEnrichment(
  { processor = 'core', output_schema, name, description }: EnrichmentInput,
  loc: Loc,
): Enrichment {
  const shortForm = name && {
    type: 'object',
    properties: { [name]: { type: 'string', description: description ?? name } },
  };
  const json_schema = output_schema?.json_schema ?? shortForm;
  if (!json_schema)
    throw InvalidInputError.at([...loc, 'output_schema'], 'is required, unless name and description are given');
  readOutputSchema(json_schema, [...loc, 'output_schema', 'json_schema']);
  return { processor, output_schema: { type: 'json', json_schema } };
}

export function readEnrichments(inputs: EnrichmentInput[]): Enrichment[] {
  return inputs.map((input, index) => readEnrichment(input, ['body', 'enrichments', index]));
}

export function fieldsOf(enrichment: Enrichment): SchemaField[] {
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
