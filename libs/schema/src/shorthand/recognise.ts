import type { Json, JsonObject } from '#contract';
import { isJsonObject, isKeyword, TYPES, VITAL } from '../keywords.js';
import { misspelt } from '../spelling.js';
import { schemaOfType } from './type-words.js';

/** Keywords that nobody would choose as the name of a field. */
const TELLING = ['$schema', '$ref', '$defs', 'additionalProperties', 'propertyOrdering', 'anyOf', 'oneOf', 'allOf'];

const WRAPPERS = ['json_schema', 'schema', 'output_schema', 'response_schema', 'response_format', 'format'];
const WRAPPER_LABELS = ['type', 'name', 'description', 'strict'];

/**
 * Whether an object was meant as a JSON Schema, even a faulty one. `type`, `title` and `properties` are also good names
 * for fields, so it is their values that decide.
 */
export function isMeantAsSchema(object: JsonObject): boolean {
  const entries = Object.entries(object);
  if (entries.length === 0 || TELLING.some((keyword) => keyword in object)) return true;
  if (entries.some(([key, value]) => isSpelt(key, 'properties') && holdsSchemas(value, object))) return true;
  const isContainer = entries.some(
    ([key, value]) =>
      isSpelt(key, 'type') && [value].flat().some((type) => isSpelt(type, 'object') || type === 'array'),
  );
  const isData = ([key, value]: [string, Json]) =>
    !isKeyword(key) && !isSpelt(key, 'type') && typeof value !== 'object';
  if (isContainer && ('properties' in object || 'items' in object || !entries.some(isData))) return true;
  return isFieldSchema(object);
}

/** Whether a value is beyond doubt the schema of one field: `{"type": "string", "title": "string"}` is two fields. */
export function isFieldSchema(value: Json): value is JsonObject {
  if (!isJsonObject(value)) return false;
  if (TELLING.some((keyword) => keyword in value)) return true;
  const others = Object.entries(value).filter(([key]) => key !== 'type');
  const isForeign = (key: string) => !isKeyword(key) && !misspelt(key, VITAL);
  if (others.some(([key, item]) => isForeign(key) || (key !== 'format' && isTypeWord(item)))) return false;
  if (value.type === undefined) return Array.isArray(value.enum);
  return [value.type].flat().every((type) => TYPES.some((name) => isSpelt(type, name)));
}

/** The keys that lead to the schema inside a vendor's envelope, such as `{"type": "json", "json_schema": ...}`. */
export function unwrap(object: JsonObject): { schema: JsonObject; path: string[] } | undefined {
  const [only, ...others] = Object.entries(object).filter(
    ([key, value]) => !WRAPPER_LABELS.includes(key) || isJsonObject(value),
  );
  if (!only || others.length > 0) return undefined;
  const [key, inner] = only;
  if (!WRAPPERS.includes(key) || !isJsonObject(inner)) return undefined;
  const deeper = unwrap(inner);
  if (deeper) return { schema: deeper.schema, path: [key, ...deeper.path] };
  return key !== 'format' && isMeantAsSchema(inner) ? { schema: inner, path: [key] } : undefined;
}

function holdsSchemas(properties: Json, parent: JsonObject): boolean {
  if (typeof properties !== 'object' || properties === null) return false;
  const values = Object.values(properties);
  if (values.some(isFieldSchema)) return true;
  if (Array.isArray(properties) || !Object.keys(parent).every(isKeyword)) return false;
  return Array.isArray(parent.required) || values.every((value) => isJsonObject(value) || isTypeWord(value));
}

function isTypeWord(value: Json): boolean {
  return typeof value === 'string' && schemaOfType(value) !== undefined;
}

function isSpelt(value: Json | undefined, word: string): boolean {
  return typeof value === 'string' && (value === word || misspelt(value, [word]) !== undefined);
}
