import { isObject, type Json, type JsonObject } from '#contract';

/** Keywords that tell the reader something and constrain nothing. */
export const ANNOTATIONS = new Set(['title', 'description', 'default', 'examples']);

/** Keywords whose value is plain data and limits one value, beyond its type. */
export const CONSTRAINTS = new Set([
  'format',
  'pattern',
  'minLength',
  'maxLength',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'multipleOf',
  'minItems',
  'maxItems',
  'uniqueItems',
  'minContains',
  'maxContains',
  'minProperties',
  'maxProperties',
  'dependentRequired',
]);

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return isObject(value);
}

export function objectAt(schema: JsonObject, keyword: string): JsonObject {
  const value = schema[keyword];
  return isJsonObject(value) ? value : {};
}

export function listAt(schema: JsonObject, keyword: string): Json[] {
  const value = schema[keyword];
  return Array.isArray(value) ? value : [];
}

export function textAt(schema: JsonObject, keyword: string): string | undefined {
  const value = schema[keyword];
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

/** The schemas under a keyword that maps names to schemas, such as `properties`. */
export function schemasAt(schema: JsonObject, keyword: string): [string, JsonObject][] {
  return Object.entries(objectAt(schema, keyword)).map(([name, child]) => [name, isJsonObject(child) ? child : {}]);
}

export function branchesOf(schema: JsonObject): JsonObject[] {
  return listAt(schema, 'anyOf' in schema ? 'anyOf' : 'oneOf').filter(isJsonObject);
}

export function without(schema: JsonObject, ...keywords: string[]): JsonObject {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => !keywords.includes(keyword)));
}
