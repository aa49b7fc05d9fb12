import type { Candidate, FindAllSchema, JsonObject, OutputField } from '#contract';
import { labelOf } from '../text/format.js';

/** A condition, or one field of an enrichment. */
export interface Column {
  name: string;
  type: OutputField['type'];
  description?: string;
}

export function columnsOfSchema({ match_conditions, enrichments }: FindAllSchema): Column[] {
  const fields = enrichments.flatMap(({ output_schema }) =>
    Object.entries((output_schema.json_schema.properties ?? {}) as Record<string, JsonObject>),
  );
  return [
    ...match_conditions.map((condition): Column => ({ ...condition, type: 'match_condition' })),
    ...fields.map(([name, { description }]): Column => ({
      name,
      type: 'enrichment',
      description: typeof description === 'string' ? description : undefined,
    })),
  ];
}

/** For a monitor, whose reference run and its schema may be gone. */
export function columnsOfRecords(records: Candidate[]): Column[] {
  const types = new Map(
    records.flatMap(({ output = {} }) => Object.entries(output).map(([name, { type }]) => [name, type] as const)),
  );
  return [...types]
    .map(([name, type]) => ({ name, type }))
    .sort((a, b) => Number(a.type === 'enrichment') - Number(b.type === 'enrichment'));
}

/** Names tend to be in lower case, so `not_nato` takes its capitals from the description. */
export function headingOf({ name, description = '' }: Column): string {
  const laterWords = description.match(/(?<=\s)\p{L}+/gu) ?? [];
  return labelOf(name.replace(/\p{L}+/gu, (word) => laterWords.find((later) => later.toLowerCase() === word) ?? word));
}

/** A user may name a field `constructor`. */
export function fieldOf({ output }: Candidate, name: string): OutputField | undefined {
  return output && Object.hasOwn(output, name) ? output[name] : undefined;
}

/** Why an enrichment field has no value. Only its reasoning tells a failed lookup from sources that say nothing. */
export function absenceOf({ basis }: Candidate, name: string): string {
  const reasoning = basis?.find(({ field }) => field === name)?.reasoning;
  return reasoning?.startsWith('Could not be looked up.') ? 'Lookup failed' : 'Not found';
}
