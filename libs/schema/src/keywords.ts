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

export const DATA = new Set(['type', 'enum', 'const', 'required', 'propertyOrdering', ...ANNOTATIONS, ...CONSTRAINTS]);
export const ONE_SCHEMA = new Set([
  'items',
  'contains',
  'additionalProperties',
  'propertyNames',
  'unevaluatedProperties',
  'unevaluatedItems',
  'not',
  'if',
  'then',
  'else',
]);
export const SCHEMA_LIST = new Set(['prefixItems', 'anyOf', 'oneOf', 'allOf']);
export const SCHEMA_MAP = new Set(['properties', 'patternProperties', 'dependentSchemas']);
/** Keywords whose schemas describe the members of a value, one level down. */
export const MEMBERS = new Set([
  'items',
  'prefixItems',
  'contains',
  'properties',
  'patternProperties',
  'additionalProperties',
]);

/** Keywords about the document, or for other tools, that have no bearing on which values are valid. */
export const BOOKKEEPING = new Set([
  ...['$schema', '$id', '$anchor', '$comment', '$defs', 'definitions', 'discriminator', 'example'],
  ...['deprecated', 'readOnly', 'writeOnly', 'contentEncoding', 'contentMediaType', 'contentSchema'],
]);

/** Passing over a misspelling of one of these would quietly change what the schema allows. */
export const VITAL = [
  ...['type', 'properties', 'required', 'items', 'enum', 'const', 'anyOf', 'oneOf', 'allOf', '$ref', 'nullable'],
  ...[
    'additionalProperties',
    'format',
    'pattern',
    'minimum',
    'maximum',
    'minLength',
    'maxLength',
    'minItems',
    'maxItems',
  ],
];

export const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];

/** The types that a keyword says something about. */
export const TYPES_OF_KEYWORD = new Map(
  (
    [
      [['string'], ['format', 'pattern', 'minLength', 'maxLength']],
      [
        ['number', 'integer'],
        ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
      ],
      [['array'], ['items', 'minItems', 'maxItems', 'uniqueItems']],
    ] satisfies [string[], string[]][]
  ).flatMap(([types, keywords]) => keywords.map((keyword) => [keyword, types])),
);

export function isKeyword(key: string): boolean {
  const isRewritten = ['$ref', 'nullable', 'x-nullable', 'additionalItems', 'dependencies'].includes(key);
  return isRewritten || [DATA, ONE_SCHEMA, SCHEMA_LIST, SCHEMA_MAP, BOOKKEEPING].some((keywords) => keywords.has(key));
}

/** JavaScript moves such keys to the front of an object as soon as the JSON is parsed. */
export function isIndexLike(name: string): boolean {
  return /^(0|[1-9]\d{0,9})$/.test(name);
}

export function closedObject(properties: [string, JsonObject][]): JsonObject {
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: properties.map(([name]) => name),
    additionalProperties: false,
  };
}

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

/**
 * A schema's properties in the user's order. Where parsing has lost that order, `required` still shows it if it names
 * them all, as it does when a library wrote the schema.
 */
function propertiesOf(schema: JsonObject): [string, JsonObject][] {
  const properties = schemasAt(schema, 'properties');
  const order = listAt(
    schema,
    isOrderLost(schema) && optionalNames(schema).length === 0 ? 'required' : 'propertyOrdering',
  );
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  return properties.sort(([a], [b]) => (ranks.get(a) ?? order.length) - (ranks.get(b) ?? order.length));
}

/** The properties of a schema and of the branches that narrow it. The first to give a name describes it. */
export function namedIn(schema: JsonObject): Map<string, JsonObject> {
  const named = new Map<string, JsonObject>();
  for (const [name, property] of [schema, ...branchesOf(schema)].flatMap(propertiesOf)) {
    if (!named.has(name)) named.set(name, property);
  }
  return named;
}

export function isOrderLost(schema: JsonObject): boolean {
  return !('propertyOrdering' in schema) && Object.keys(objectAt(schema, 'properties')).some(isIndexLike);
}

export function optionalNames(schema: JsonObject): string[] {
  const required = new Set(listAt(schema, 'required'));
  return Object.keys(objectAt(schema, 'properties')).filter((name) => !required.has(name));
}

export function branchesOf(schema: JsonObject): JsonObject[] {
  return listAt(schema, 'anyOf' in schema ? 'anyOf' : 'oneOf').filter(isJsonObject);
}

export function without(schema: JsonObject, ...keywords: string[]): JsonObject {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => !keywords.includes(keyword)));
}
