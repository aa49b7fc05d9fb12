import type { JsonObject } from '#contract';
import { checkSchema, schemaWarnings } from './check-schema.js';
import { SCHEMA_TARGETS, type SchemaTarget } from './targets.js';

const STRING = { type: 'string' };
const NULL = { type: 'null' };
const closed = (properties: JsonObject) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const holding = (a: JsonObject | boolean, target?: SchemaTarget): JsonObject =>
  target === 'tinyfish' ? { type: 'object', properties: { a }, required: ['a'] } : closed({ a });
const nested = (levels: number): JsonObject => (levels === 0 ? STRING : { type: 'array', items: nested(levels - 1) });
const words = (count: number, length = 1) => Array.from({ length: count }, (_, n) => `w${n}`.padEnd(length, 'x'));
const at = (pointer: string, message: RegExp) => ({ pointer, message: expect.stringMatching(message) });

test.each<[SchemaTarget, JsonObject | boolean, string, RegExp, JsonObject]>([
  [
    'openai',
    { ...STRING, format: 'uri' },
    '/format',
    /use one of/,
    { ...STRING, description: '(format: "uri") Write it as an absolute URL.' },
  ],
  [
    'openai',
    { oneOf: [{ type: 'integer', minimum: 1 }, STRING] },
    '/oneOf',
    /anyOf/,
    { anyOf: [{ type: 'integer', minimum: 1 }, STRING] },
  ],
  ['openai', { ...STRING, nullable: true }, '/nullable', /\["string", "null"\]/, { type: ['string', 'null'] }],
  ['openai', { enum: ['x'] }, '', /no "type"/, { ...STRING, enum: ['x'] }],
  ['openai', { type: 'STRING' }, '/type', /write "string"/, STRING],
  [
    'openai',
    { ...closed({ b: STRING }), required: [] },
    '/required',
    /leaves out "b"/,
    closed({ b: { type: ['string', 'null'] } }),
  ],
  [
    'openai',
    { type: 'object', additionalProperties: STRING },
    '/additionalProperties',
    /"key"/,
    { type: 'array', items: closed({ key: STRING, value: STRING }), description: 'One entry for each key.' },
  ],
  [
    'parallel',
    { type: 'integer', minimum: 1, description: 'Staff.' },
    '/minimum',
    /description/,
    { type: 'integer', description: 'Staff. (minimum: 1)' },
  ],
  ['parallel', NULL, '/type', /allow null/, { type: ['string', 'null'] }],
  ['clay', { type: ['string', 'null'] }, '/type', /anyOf/, { anyOf: [STRING, NULL] }],
  ['clay', { ...STRING, const: 'x' }, '/const', /enum/, { ...STRING, enum: ['x'] }],
  ['clay', { type: 'array' }, '', /no "items"/, { type: 'array', items: { anyOf: [STRING, NULL] } }],
  ['clay', { anyOf: [{ type: 'integer' }, STRING] }, '/anyOf', /only add null/, STRING],
  [
    'clay',
    { anyOf: [closed({ k: { ...STRING, enum: ['x'] } }), closed({ k: { ...STRING, enum: ['y'] }, b: STRING })] },
    '/anyOf',
    /only add null/,
    closed({ k: { ...STRING, enum: ['x', 'y'] }, b: { anyOf: [STRING, NULL] } }),
  ],
  [
    'tinyfish',
    { type: ['number', 'null'], maximum: 9 },
    '/type',
    /"nullable": true/,
    { type: 'number', maximum: 9, nullable: true },
  ],
  ['tinyfish', { anyOf: [STRING, NULL] }, '/anyOf/1/type', /"nullable": true/, { ...STRING, nullable: true }],
  ['tinyfish', { ...STRING, description: 'Name.' }, '/description', /remove/, STRING],
  ['tinyfish', { type: 'number', enum: [1] }, '/enum', /only strings/, { type: 'number' }],
  ['tinyfish', { ...STRING, minimum: 1 }, '/minimum', /number or integer/, STRING],
  ['tinyfish', true, '', /true or false/, {}],
  [
    'tinyfish',
    closed({ b: STRING }),
    '/additionalProperties',
    /remove/,
    { type: 'object', properties: { b: STRING }, required: ['b'], propertyOrdering: ['b'] },
  ],
])('%s refuses %j, and gets a form it takes', (target, field, pointer, fix, rewritten) => {
  const { valid, errors, schema } = checkSchema(holding(field, target), target);
  expect([valid, errors]).toEqual([false, [at(`/properties/a${pointer}`, fix)]]);
  expect(schema!.properties).toEqual({ a: rewritten });
  expect(checkSchema(holding(field, target)).valid).toBe(true);
});

test.each<[SchemaTarget, string, (size: number) => JsonObject, number]>([
  ['parallel', 'levels', (size) => nested(size - 1), 5],
  ['openai', 'levels', (size) => nested(size - 1), 10],
  ['tinyfish', 'levels', (size) => nested(size - 1), 10],
  ['parallel', 'properties', (size) => closed(Object.fromEntries(words(size - 1).map((name) => [name, STRING]))), 100],
  ['parallel', 'enum values', (size) => ({ ...STRING, enum: words(size) }), 500],
  ['clay', 'enum values', (size) => ({ ...STRING, enum: words(size) }), 1_000],
  ['parallel', 'characters', (size) => ({ ...STRING, enum: words(size, 30) }), 250],
])('%s limits %s', (target, unit, field, limit) => {
  expect(checkSchema(holding(field(limit), target), target).errors).toEqual([]);
  expect(checkSchema(holding(field(limit + 1), target), target)).toMatchObject({
    errors: [{ message: expect.stringContaining(unit) }],
    schema: null,
  });
});

test('a definition is reported once, where it is written, at the greatest depth it is used', () => {
  const $ref = '#/$defs/a~1b';
  const schema = {
    ...closed({ a: { $ref }, b: { type: 'array', items: { $ref } } }),
    $defs: { 'a/b': { ...nested(4), maxItems: 1 } },
  };
  expect(checkSchema(schema, 'parallel').errors).toEqual([
    at('/$defs/a~1b/items/items/items', /6 levels/),
    at('/$defs/a~1b/maxItems', /not supported/),
  ]);
});

test('a malformed definition is one error, however often it is used', () => {
  const schema = { ...holding({ anyOf: Array(50).fill({ $ref: '#/$defs/A' }) }), $defs: { A: { type: 'text' } } };
  expect(checkSchema(schema).errors).toEqual([at('/$defs/A/type', /must be/)]);
});

test('OpenAI takes recursion, but nothing beside a reference', () => {
  const tree = closed({ children: { type: 'array', items: { $ref: '#' } } });
  expect(checkSchema(tree, 'openai')).toEqual({ valid: true, errors: [], warnings: [], schema: tree });
  expect(checkSchema(closed({ child: { $ref: '#', description: 'x' } }), 'openai')).toMatchObject({
    errors: [at('/properties/child/$ref', /"description" beside/)],
    schema: null,
  });
  expect(checkSchema({ ...tree, required: [] }, 'openai').warnings).toEqual([at('', /not be rewritten.*recursive/)]);
});

test('what is only a warning at Parallel is mended all the same', () => {
  expect(checkSchema({ type: 'object', properties: { a: STRING } }, 'parallel')).toEqual({
    valid: true,
    errors: [],
    warnings: [at('/required', /"a"/), at('/additionalProperties', /false/)],
    schema: closed({ a: { type: ['string', 'null'] } }),
  });
});

describe.each(SCHEMA_TARGETS)('%s', (target) => {
  test('refuses an array root, which comes back wrapped', () => {
    expect(checkSchema(nested(1), target)).toMatchObject({
      errors: [at('/type', /wrap it/)],
      schema: { properties: { result: nested(1) } },
    });
  });

  test('is told of every malformed part at once', () => {
    const properties = { a: { type: 'text' }, b: { $ref: 'https://schemas.test/b' } };
    const { errors, schema } = checkSchema({ type: 'object', properties }, target);
    expect(errors).toEqual(
      expect.arrayContaining([at('/properties/a/type', /must be/), at('/properties/b/$ref', /\$defs/)]),
    );
    expect(schema).toBeNull();
  });

  test('gets a shorthand written out', () => {
    const report = checkSchema('a: int', target);
    expect(report).toMatchObject({ valid: target === 'muster', schema: { properties: { a: { type: 'integer' } } } });
  });

  test('gets an answer for references that double forty times', () => {
    const twice = (n: number) => closed({ a: { $ref: `#/$defs/${n + 1}` }, b: { $ref: `#/$defs/${n + 1}` } });
    const $defs = { ...Object.fromEntries(words(40).map((_, n) => [n, twice(n)])), 40: STRING };
    expect(checkSchema({ ...twice(0), $defs }, target)).toMatchObject({ valid: false, schema: null });
  });
});

test.each<[JsonObject, string, RegExp]>([
  [{ ...holding(STRING), required: [] }, '/required', /leaves out "a"/],
  [holding({ properties: { b: STRING }, required: ['b'] }), '/properties/a/additionalProperties', /set it to false/],
  [{ ...holding(STRING), required: ['a', 'b'] }, '/required', /names "b"/],
  [holding({ ...STRING, desc: 'x', 'x-ours': 1 }), '/properties/a/desc', /ignored/],
  [holding({ ...STRING, format: 'phone' }), '/properties/a/format', /not checked/],
  [holding({ ...STRING, default: 'n/a' }), '/properties/a/default', /never filled in/],
  [holding({ type: 'number', minimum: 2, maximum: 1 }), '/properties/a/minimum', /no value can fit/],
  [holding(NULL), '/properties/a/type', /only null/],
  [{ ...holding(STRING), anyOf: [{ required: ['a'] }] }, '/anyOf', /not enforced/],
  [closed({ reasoning: STRING }), '/properties/reasoning', /basis/],
  [{ json_schema: closed({ reasoning: STRING }) }, '/json_schema/properties/reasoning', /basis/],
  [{ name: 'Acme' }, '', /as an example/],
])('Muster takes %j with a warning', (schema, pointer, message) => {
  expect(schemaWarnings(schema)).toEqual([at(pointer, message)]);
  expect(checkSchema(schema)).toMatchObject({ valid: true, warnings: [at(pointer, message)] });
});

test('Muster warns when it cannot know the order', () => {
  expect(schemaWarnings({ properties: { a: STRING, 1: STRING } })).toContainEqual(
    at('/properties', /propertyOrdering/),
  );
});
