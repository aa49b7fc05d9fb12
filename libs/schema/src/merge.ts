import { InvalidInputError, type Json, type JsonObject, type Problem } from '#contract';
import { ANNOTATIONS, isJsonObject, listAt, objectAt, schemasAt, without } from './keywords.js';

/** Keywords that mean the same wherever they stand, so that a second one can wait in `allOf`. */
const REPEATABLE = new Set(['pattern', 'format', 'multipleOf', 'not']);

/** One schema that asks for all that both do. The annotations of `outer` win. */
export function merge(outer: JsonObject, inner: JsonObject, loc: Problem['loc']): JsonObject {
  const merged = { ...inner, ...outer };
  const allOf = [...listAt(outer, 'allOf'), ...listAt(inner, 'allOf')];
  for (const [keyword, theirs] of Object.entries(without(inner, 'allOf'))) {
    const ours = outer[keyword];
    if (ours === undefined || ANNOTATIONS.has(keyword) || JSON.stringify(ours) === JSON.stringify(theirs)) continue;
    if (REPEATABLE.has(keyword)) {
      allOf.push({ [keyword]: theirs });
      continue;
    }
    const both = combine(keyword, outer, inner, loc);
    if (both === undefined) {
      throw InvalidInputError.at(loc, `gives "${keyword}" two different values; write it as a single schema`);
    }
    merged[keyword] = both;
  }
  return allOf.length > 0 ? { ...merged, allOf } : merged;
}

function combine(keyword: string, outer: JsonObject, inner: JsonObject, loc: Problem['loc']): Json | undefined {
  const [ours, theirs] = [outer[keyword], inner[keyword]];
  if (keyword === 'required' || keyword === 'propertyOrdering') {
    return [...new Set([...listAt(outer, keyword), ...listAt(inner, keyword)])];
  }
  if (keyword === 'enum') return shared(listAt(outer, keyword), listAt(inner, keyword));
  if (keyword === 'type') return sharedTypes(ours ?? [], theirs ?? []);
  if (keyword === 'items' && isJsonObject(ours) && isJsonObject(theirs)) return merge(ours, theirs, loc);
  if (keyword === 'properties') {
    const properties = new Map(Object.entries(objectAt(outer, keyword)));
    for (const [name, schema] of schemasAt(inner, keyword)) {
      const earlier = properties.get(name);
      properties.set(name, isJsonObject(earlier) ? merge(earlier, schema, loc) : schema);
    }
    return Object.fromEntries(properties);
  }
  if (typeof ours !== 'number' || typeof theirs !== 'number') return undefined;
  if (/^(min|exclusiveMin)/.test(keyword)) return Math.max(ours, theirs);
  return /^(max|exclusiveMax)/.test(keyword) ? Math.min(ours, theirs) : undefined;
}

function shared(ours: Json[], theirs: Json[]): Json[] | undefined {
  const allowed = new Set(theirs.map((value) => JSON.stringify(value)));
  const both = ours.filter((value) => allowed.has(JSON.stringify(value)));
  return both.length > 0 ? both : undefined;
}

function sharedTypes(ours: Json, theirs: Json): Json | undefined {
  const spelt = (type: Json) => [
    ...new Set([type].flat().flatMap((name) => (name === 'number' ? [name, 'integer'] : [name]))),
  ];
  const both = shared(spelt(ours), spelt(theirs));
  const types = both?.filter((type) => type !== 'integer' || !both.includes('number'));
  return types?.length === 1 ? types[0] : types;
}
