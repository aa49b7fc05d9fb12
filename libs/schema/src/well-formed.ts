import { Ajv2020 } from 'ajv/dist/2020.js';
import { InvalidInputError, isStorable, type Json, type JsonObject, LIMITS, type Problem } from '#contract';

const FIXES: Record<string, string> = {
  type: 'must be string, number, integer, boolean, object, array or null, or a list of these without repeats',
  required: 'must be a list of property names without repeats, on the object that has those properties',
  enum: 'must be a list of at least one value',
};

const ajv = new Ajv2020({ strict: false, logger: false });

export function checkSize(schema: JsonObject, loc: Problem['loc']): void {
  if (JSON.stringify(schema).length > LIMITS.schemaChars) {
    throw InvalidInputError.at(loc, `is longer than ${LIMITS.schemaChars} characters; shorten or split it`);
  }
}

/** Checks one schema's data keywords against the JSON Schema specification. */
export function checkKeywords(keywords: JsonObject, loc: Problem['loc']): void {
  const isEmptyEnum = Array.isArray(keywords.enum) && keywords.enum.length === 0;
  if (ajv.validateSchema(keywords) === true && !isEmptyEnum) return;
  const error = ajv.errors?.[0];
  const keyword = error?.instancePath.split('/')[1] ?? 'enum';
  throw InvalidInputError.at([...loc, keyword], FIXES[keyword] ?? error?.message ?? 'is invalid');
}

/** Checks what must hold before a value can be walked or stored at all. */
export function checkContents(value: unknown, loc: Problem['loc'], depth = 1): asserts value is Json {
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
