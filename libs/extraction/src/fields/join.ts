import { isObject, type Json, type JsonObject } from '#contract';
import { type Finding, joinCitations, regroupParts } from '#research';
import { faultsOf, type SchemaField } from '#schema';

/** A list that its schema keeps this short is a choice from the whole content, such as "the three main points". */
const SHORT_LIST = 25;

/** Whether a value of this schema grows with the content, so that each part adds to it. */
export function grows(schema: unknown): boolean {
  if (!isObject(schema)) return false;
  const types = [schema.type].flat();
  const isList = 'items' in schema || (types.includes('array') && !schema.prefixItems);
  if (isList && !schema.prefixItems) return !(Number(schema.maxItems) <= SHORT_LIST);
  if (types.includes('object') && !schema.properties) return schema.additionalProperties !== false;
  const members = isObject(schema.properties) ? Object.values(schema.properties) : [];
  return [members, schema.anyOf, schema.oneOf].flat().some(grows);
}

/** The schema for one part's share of a value, which may be less than the whole must be. */
export function shareOf(schema: JsonObject): JsonObject {
  const withoutLeast = (key: string, value: Json) =>
    (key === 'minItems' || key === 'minProperties') && typeof value === 'number' ? undefined : value;
  return JSON.parse(JSON.stringify(schema, withoutLeast)) as JsonObject;
}

/** Of the parts that gave a value, the surest and then the earliest. */
export function surest(found: Finding[]): Finding | undefined {
  return found.toSorted((a, b) => doubtOf(a) - doubtOf(b))[0];
}

/** One finding from the shares that the parts gave, in order. It is as sure as the least sure of them. */
export function joined({ name, schema }: SchemaField, shares: Finding[]): Finding {
  const whole = shares.map(({ value }) => value).reduce(merge);
  const value = schema.uniqueItems === true && Array.isArray(whole) ? distinct(whole) : whole;
  const citations = joinCitations(shares.flatMap((share) => share.citations));
  const faults = faultsOf(value, schema);
  if (faults.length > 0) {
    const reasoning = `The value found does not fit the field: ${faults.join('; ')}`;
    return { field: name, value: null, reasoning, confidence: 'low', citations };
  }
  const [weakest] = shares.toSorted((a, b) => doubtOf(b) - doubtOf(a));
  const reasoning = shares.length > 1 ? `Joined from ${shares.length} parts of the content.` : weakest?.reasoning;
  const parts = regroupParts(
    name,
    value,
    shares.flatMap((share) => share.parts ?? []),
  );
  const confidence = weakest?.confidence ?? 'low';
  return { field: name, value, reasoning: reasoning ?? '', confidence, citations, ...(parts.length > 0 && { parts }) };
}

function doubtOf({ confidence }: Finding): number {
  return ['high', 'medium', 'low'].indexOf(confidence);
}

/** Lists are put end to end, and objects joined member by member. Otherwise the first value that says anything stands. */
function merge(first: Json, second: Json): Json {
  if (Array.isArray(first) && Array.isArray(second)) return [...first, ...second];
  if (!isObject(first) || !isObject(second)) return first === null || first === '' ? second : first;
  const members = new Map(Object.entries(first));
  for (const [key, value] of Object.entries(second)) members.set(key, merge(members.get(key) ?? null, value));
  return Object.fromEntries(members);
}

function distinct(items: Json[]): Json[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
