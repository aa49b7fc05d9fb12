import type { Json, JsonObject } from '#contract';
import { isJsonObject, listAt, without } from './keywords.js';

/** Rewrites one schema's own keywords from older drafts, Swagger and Gemini into draft 2020-12. */
export function modernise(schema: JsonObject): JsonObject {
  let modern = schema;
  if (schema.type !== undefined) {
    modern = { ...modern, type: Array.isArray(schema.type) ? schema.type.map(typeName) : typeName(schema.type) };
  }
  if (schema['x-nullable'] === true) modern = { ...without(modern, 'x-nullable'), nullable: true };
  if (isJsonObject(schema.dependencies)) {
    const rules = Object.entries(schema.dependencies).map(([name, rule]): [string, Json] => [
      name,
      Array.isArray(rule) ? { required: rule } : rule,
    ]);
    modern = { ...without(modern, 'dependencies'), dependentSchemas: Object.fromEntries(rules) };
  }
  if (Array.isArray(schema.items)) {
    const rest: JsonObject = schema.additionalItems === undefined ? {} : { items: schema.additionalItems };
    modern = { ...without(modern, 'items'), prefixItems: schema.items, ...rest };
  }
  for (const [flag, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    if (typeof schema[flag] !== 'boolean') continue;
    const limit = schema[bound];
    modern = schema[flag] && limit !== undefined ? { ...without(modern, bound), [flag]: limit } : without(modern, flag);
  }
  return modern;
}

/** YAML reads an unquoted `null` among the types as the value. */
function typeName(type: Json): Json {
  if (type === null) return 'null';
  return typeof type === 'string' ? type.toLowerCase() : type;
}

/** Null among the types is meant to allow it, even where the list of values beside them forgets it. */
export function isMeantNullable(schema: JsonObject): boolean {
  return schema.nullable === true || (listAt(schema, 'type').includes('null') && 'enum' in schema);
}

/** What OpenAPI means by `nullable: true`. */
export function orNull(schema: JsonObject): JsonObject {
  if (Object.keys(schema).length === 1 && Array.isArray(schema.anyOf)) {
    const others = schema.anyOf.filter((branch) => JSON.stringify(branch) !== '{"type":"null"}');
    return { anyOf: [...others, { type: 'null' }] };
  }
  if (['const', 'anyOf', 'oneOf', 'not'].some((keyword) => keyword in schema)) {
    const { description } = schema;
    const anyOf = [without(schema, 'description'), { type: 'null' }];
    return description === undefined ? { anyOf } : { description, anyOf };
  }
  const nullable = { ...schema };
  if (schema.type !== undefined) nullable.type = [...new Set([schema.type, 'null'].flat())];
  if (schema.enum !== undefined) nullable.enum = [...new Set([...listAt(schema, 'enum'), null])];
  return nullable;
}
