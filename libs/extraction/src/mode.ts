import { InvalidInputError, isObject, type Json, type JsonObject, LIMITS } from '#contract';
import { expandShorthand, readOutputSchema, type SchemaField } from '#schema';
import { readTemplate, type Template } from './template/template.js';
import type { ParseInput, Suggestion } from './wire.js';

const SELECTORS = ['keys', 'schema', 'example', 'template', 'suggest'] as const;

/** What a request asks for. A `prompt` goes with any mode, and by itself steers `auto`. */
export type Mode =
  | { kind: 'auto' }
  | { kind: 'fields'; from: 'keys' | 'schema' | 'example'; fields: SchemaField[] }
  | { kind: 'template'; template: Template }
  | { kind: 'suggest'; what: Suggestion };

/** Throws `InvalidInputError`, before anything is fetched or spent. */
export function readMode(input: Omit<ParseInput, 'content'>): Mode {
  const [first, second] = SELECTORS.filter((selector) => input[selector] !== undefined);
  if (first && second) {
    throw InvalidInputError.at(['body', second], `cannot go with ${first}; send one of ${SELECTORS.join(', ')}`);
  }
  if (first && JSON.stringify(input[first]).length > LIMITS.schemaChars) {
    throw InvalidInputError.at(['body', first], `is longer than ${LIMITS.schemaChars} characters; shorten it`);
  }
  const { keys, schema, example, template, suggest } = input;
  if (keys !== undefined) return fieldsMode('keys', withHints(keys));
  if (schema) return fieldsMode('schema', schema);
  if (example) return fieldsMode('example', shapeOf(example));
  if (template !== undefined) return { kind: 'template', template: readTemplate(template) };
  return suggest ? { kind: 'suggest', what: suggest } : { kind: 'auto' };
}

function fieldsMode(from: 'keys' | 'schema' | 'example', schema: Json): Mode {
  return { kind: 'fields', from, fields: readOutputSchema(schema, ['body', from]) };
}

/** In `keys` a string is always a hint. The shorthand takes an object for an example unless one hint names a type. */
function withHints(keys: Json): Json {
  const entries = isObject(keys) ? Object.entries(keys) : [];
  const hints = entries.flatMap(([name, hint]) =>
    typeof hint === 'string' && !name.includes(':') ? `${name}: ${hint}` : [],
  );
  return hints.length > 0 && hints.length === entries.length ? hints : keys;
}

/** In `example` a string is never a type, and the shorthand reads the item of a list that way. */
function shapeOf(example: JsonObject): Json {
  return expandShorthand([example], ['body', 'example']).items ?? {};
}
