import type { JsonObject } from '#contract';
import { listAt, without } from './keywords.js';

/** Rewrites one schema's own keywords from older drafts into draft 2020-12. */
export function modernise(schema: JsonObject): JsonObject {
  let modern = schema;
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
