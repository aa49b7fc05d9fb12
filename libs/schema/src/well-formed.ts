import type { Ajv2020 } from 'ajv/dist/2020.js';
import { InvalidInputError, isStorable, type Json, type JsonObject, LIMITS, type Problem } from '#contract';
import { createAjv } from './ajv.js';
import { modernise } from './dialects.js';
import { DATA, isJsonObject, isKeyword, SCHEMA_LIST, SCHEMA_MAP, VITAL } from './keywords.js';
import { misspelt } from './spelling.js';

const FIXES: Record<string, string> = {
  type: 'must be string, number, integer, boolean, object, array or null, or a list of these without repeats',
  required: 'must be a list of property names without repeats, on the object that has those properties',
  enum: 'must be a list of at least one value',
};

let ajv: Ajv2020 | undefined;

export function checkSize(schema: Json, loc: Problem['loc']): void {
  if (JSON.stringify(schema).length > LIMITS.schemaChars) {
    throw InvalidInputError.at(loc, `is longer than ${LIMITS.schemaChars} characters; shorten or split it`);
  }
}

/** Checks one schema, but not those inside it, and gives it in draft 2020-12. */
export function readNode(written: Json, loc: Problem['loc']): JsonObject {
  if (typeof written === 'boolean') return written ? {} : { not: {} };
  if (!isJsonObject(written)) throw InvalidInputError.at(loc, 'must be a schema, such as {"type": "string"}');
  const node = modernise(written);
  for (const [keyword, value] of Object.entries(node)) {
    const fault = faultOfKeyword(keyword, value, node);
    if (fault) throw InvalidInputError.at([...loc, keyword], fault);
  }
  checkData(Object.fromEntries(Object.entries(node).filter(([keyword]) => DATA.has(keyword))), loc);
  return node;
}

function faultOfKeyword(keyword: string, value: Json, node: JsonObject): string | undefined {
  if (SCHEMA_LIST.has(keyword) && !(Array.isArray(value) && value.length > 0)) {
    return 'must be a list of at least one schema';
  }
  if (SCHEMA_MAP.has(keyword) && !isJsonObject(value)) return 'must be an object that gives a schema for each name';
  if (keyword === 'nullable' && typeof value !== 'boolean') return 'must be true or false';
  if (keyword === 'propertyOrdering' && !(Array.isArray(value) && value.every((name) => typeof name === 'string'))) {
    return 'must be a list of property names';
  }
  const meant = isKeyword(keyword) ? undefined : misspelt(keyword, VITAL);
  return meant && !(meant in node) ? `is not a keyword; write "${meant}"` : undefined;
}

function checkData(keywords: JsonObject, loc: Problem['loc']): void {
  const isEmptyEnum = Array.isArray(keywords.enum) && keywords.enum.length === 0;
  ajv ??= createAjv({ strict: false, logger: false });
  if (ajv.validateSchema(keywords) === true && !isEmptyEnum) return;
  const error = ajv.errors?.[0];
  const keyword = error?.instancePath.split('/')[1] ?? 'enum';
  throw InvalidInputError.at([...loc, keyword], FIXES[keyword] ?? error?.message ?? 'is invalid');
}

/** Checks what must hold before a value can be walked or stored at all. */
export function checkContents(value: unknown, loc: Problem['loc'], depth = 1): asserts value is Json {
  if (value === undefined && depth === 1) throw InvalidInputError.at(loc, 'is required');
  if (typeof value === 'string' && !isStorable(value)) {
    throw InvalidInputError.at(loc, 'holds a NUL or half a surrogate pair; remove it');
  }
  if (typeof value !== 'object' || value === null) return;
  if (depth > LIMITS.jsonDepth) throw InvalidInputError.at(loc, 'is nested too deeply; flatten the schema');
  for (const [key, child] of Object.entries(value)) {
    checkContents(key, loc, depth);
    // Ajv passes over this name, so its value could not be validated.
    if (key === '__proto__') throw InvalidInputError.at([...loc, key], 'is a reserved name; choose another');
    checkContents(child, [...loc, Array.isArray(value) ? Number(key) : key], depth + 1);
  }
}
