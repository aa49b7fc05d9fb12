import type { Json, JsonObject } from '#contract';
import { orNull } from '../dialects.js';
import { isJsonObject } from '../keywords.js';

/**
 * The schema that a JSON value is an example of. A list's items are described together, so a key that some lack is
 * optional. Null and an empty list say nothing of the type, and 10 does not rule out 10.5.
 */
export function schemaOfExample(example: Json): JsonObject {
  return schemaOfAll([example]);
}

function schemaOfAll(examples: Json[]): JsonObject {
  const objects = examples.filter(isJsonObject);
  const lists = examples.filter((example) => Array.isArray(example));
  const forms: JsonObject[] = ['string', 'number', 'boolean']
    .filter((type) => examples.some((example) => typeof example === type))
    .map((type) => ({ type }));
  if (objects.length > 0) forms.push(schemaOfObjects(objects));
  if (lists.length > 0) forms.push({ type: 'array', items: schemaOfAll(lists.flat()) });

  const [first] = forms;
  const hasNull = examples.includes(null);
  if (!first) return {};
  if (forms.length === 1) return hasNull ? orNull(first) : first;
  return { anyOf: hasNull ? [...forms, { type: 'null' }] : forms };
}

function schemaOfObjects(objects: JsonObject[]): JsonObject {
  const seen = new Map<string, Json[]>();
  for (const [name, value] of objects.flatMap((object) => Object.entries(object))) {
    const values = seen.get(name) ?? [];
    values.push(value);
    seen.set(name, values);
  }
  if (seen.size === 0) return { type: 'object' };
  return {
    type: 'object',
    properties: Object.fromEntries([...seen].map(([name, values]) => [name, schemaOfAll(values)])),
    required: [...seen].filter(([, values]) => values.length === objects.length).map(([name]) => name),
    additionalProperties: false,
  };
}
