import { InvalidInputError, type Json, type JsonObject, type Problem } from '#contract';
import { orNull } from '../dialects.js';
import { closedObject, isIndexLike, isJsonObject, objectAt, schemasAt } from '../keywords.js';
import { parseStorable } from '../storable.js';
import { checkContents, checkSize } from '../well-formed.js';
import { schemaOfExample } from './example.js';
import { isFieldSchema, isMeantAsSchema, unwrap } from './recognise.js';
import { schemaOfHint, schemaOfType } from './type-words.js';

type Loc = Problem['loc'];

export interface Expansion {
  schema: JsonObject;
  /** Where the schema lies in the request. */
  loc: Loc;
  /** What the input was taken for, unless it was a JSON Schema. */
  shorthand?: 'a list of keys' | 'a map of names to types' | 'an example';
}

/** A JSON Schema as it is, or the one that a shorthand stands for. Throws `InvalidInputError` for a faulty shorthand. */
export function expandShorthand(input: Json, loc: Loc = ['schema']): JsonObject {
  return expand(input, loc).schema;
}

export function expand(input: unknown, loc: Loc): Expansion {
  checkContents(input, loc);
  checkSize(input, loc);
  const expansion = recognise(input, loc);
  checkSize(expansion.schema, loc);
  return expansion;
}

function recognise(input: Json, loc: Loc): Expansion {
  if (typeof input === 'string') return readText(input, loc);
  if (Array.isArray(input) && input.every((key) => typeof key === 'string')) return readKeys(input, loc);
  if (isJsonObject(input)) {
    const wrapped = unwrap(input);
    if (wrapped) return { schema: wrapped.schema, loc: [...loc, ...wrapped.path] };
    if (isMeantAsSchema(input)) return { schema: input, loc };
    const leaves = Object.values(input).flatMap(leavesOf);
    const isType = (leaf: Json) => isFieldSchema(leaf) || (typeof leaf === 'string' && schemaOfType(leaf));
    if (leaves.some(isFieldSchema) || (leaves.some(isType) && leaves.every((leaf) => typeof leaf === 'string'))) {
      return { schema: readTypes(input, loc, false), loc, shorthand: 'a map of names to types' };
    }
  } else if (!Array.isArray(input)) {
    throw InvalidInputError.at(loc, 'must be a JSON Schema, a list of keys, a map of names to types or an example');
  }
  return { schema: allowGaps(schemaOfExample(input), false), loc, shorthand: 'an example' };
}

function readText(text: string, loc: Loc): Expansion {
  if (!/^\s*[[{]/.test(text)) {
    const keys = text.split(/[,\n]/).filter((key) => key.trim() !== '');
    return readKeys(keys, loc);
  }
  const parsed = parseStorable(text);
  if (parsed === undefined) throw InvalidInputError.at(loc, 'starts like JSON but is not; check its quotes and commas');
  return expand(parsed, loc);
}

function readKeys(keys: string[], loc: Loc): Expansion {
  if (keys.length === 0) throw InvalidInputError.at(loc, 'must name at least one field, such as ["ceo", "staff: int"]');
  const fields = new Map<string, JsonObject>();
  for (const [index, key] of keys.entries()) {
    const at = [...loc, index];
    const [name, hint] = splitKey(key);
    if (name === '') throw InvalidInputError.at(at, 'has a blank name; give the field one');
    if (fields.has(name)) throw InvalidInputError.at(at, `repeats the name "${name}"; list it once`);
    checkContents({ [name]: null }, at);
    fields.set(name, schemaOfHint(hint, at));
  }
  const names = [...fields.keys()];
  const schema = { ...closedObject([...fields]), ...(names.some(isIndexLike) && { propertyOrdering: names }) };
  return { schema, loc, shorthand: 'a list of keys' };
}

/** "og:title" is one name, but "staff:int" and "ceo: who runs it" are a name and a hint. */
function splitKey(key: string): [string, string] {
  const colon = key.indexOf(':');
  const hint = key.slice(colon + 1);
  return colon >= 0 && (/^(\s|$)/.test(hint) || schemaOfType(hint))
    ? [key.slice(0, colon).trim(), hint]
    : [key.trim(), ''];
}

function leavesOf(value: Json): Json[] {
  if (typeof value !== 'object' || value === null || isFieldSchema(value)) return [value];
  const children: Json[] = Object.values(value);
  return children.flatMap(leavesOf);
}

function readTypes(value: Json, loc: Loc, isInner: boolean): JsonObject {
  if (typeof value === 'string') return schemaOfHint(value, loc);
  if (Array.isArray(value)) {
    if (value.length > 1) throw InvalidInputError.at(loc, 'must hold just the type of its items, such as ["string"]');
    return { type: 'array', items: readTypes(value[0] ?? 'string', [...loc, 0], true) };
  }
  if (!isJsonObject(value) || Object.keys(value).length === 0) return schemaOfExample(value);
  if (isInner && isFieldSchema(value)) return value;
  return closedObject(
    Object.entries(value).map(([name, type]) => {
      const schema = readTypes(type, [...loc, name], true);
      return [name, isInner && !isFieldSchema(type) ? orNull(schema) : schema];
    }),
  );
}

/** An example cannot say what may be missing, and one gap within a field should not cost the whole field. */
function allowGaps(schema: JsonObject, isInner: boolean): JsonObject {
  if (Array.isArray(schema.anyOf)) {
    return { anyOf: schema.anyOf.filter(isJsonObject).map((branch) => allowGaps(branch, isInner)) };
  }
  if ('items' in schema) return { ...schema, items: allowGaps(objectAt(schema, 'items'), true) };
  if (!('properties' in schema)) return schema;
  const members = schemasAt(schema, 'properties').map(([name, member]): [string, JsonObject] => {
    const loose = allowGaps(member, true);
    return [name, isInner ? orNull(loose) : loose];
  });
  return { ...schema, properties: Object.fromEntries(members) };
}
