import { InvalidInputError, type JsonObject, LIMITS } from '#contract';
import { conform } from './conform.js';
import { readOutputSchema } from './output-schema.js';

const LOC = ['body', 'output_schema'];
const read = (schema: unknown) => readOutputSchema(schema, LOC);
const holding = (field: unknown, rest = {}) => ({ type: 'object', properties: { field }, ...rest });
const fieldOf = (field: unknown, rest = {}) => read(holding(field, rest))[0]!.schema;
const nested = (levels: number): JsonObject =>
  levels === 0 ? { type: 'string' } : { type: 'array', items: nested(levels - 1) };
const fields = (count: number) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`f${n}`, {}]));

function problemWith(schema: unknown) {
  try {
    read(schema);
  } catch (error) {
    if (!(error instanceof InvalidInputError)) throw error;
    return { path: error.problems[0]!.loc.join('.'), msg: error.problems[0]!.msg };
  }
  throw new Error('The schema was accepted');
}

test('a Pydantic model gives self-contained fields in its own order', () => {
  const address = { title: 'Address', type: 'object', properties: { city: { type: 'string' } }, required: ['city'] };
  const result = read({
    $defs: { Address: address, Stage: { enum: ['seed', 'a'], type: 'string', description: 'Funding stage' } },
    title: 'Company',
    type: 'object',
    properties: {
      zip: { title: 'Zip', type: 'string' },
      office: { allOf: [{ $ref: '#/$defs/Address' }], description: 'Head office' },
      stage: { anyOf: [{ $ref: '#/$defs/Stage' }, { type: 'null' }], default: null },
    },
  });
  expect(result.map(({ name, description }) => [name, description])).toEqual([
    ['zip', 'Zip'],
    ['office', 'Head office'],
    ['stage', 'Funding stage'],
  ]);
  expect(result[1]!.schema).toEqual({ ...address, description: 'Head office' });
  expect(JSON.stringify(result)).not.toContain('$ref');
});

test('the root may be a reference, with escapes in its pointer', () => {
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', $ref: '#/definitions/a~1b%20c' };
  expect(read({ ...schema, definitions: { 'a/b c': holding({ type: 'string' }) } })).toHaveLength(1);
});

test.each([
  [{ $anchor: 'Day' }, '#Day'],
  [{ $id: 'Day' }, 'Day'],
])('a definition with %j is found as %s', (label, $ref) => {
  expect(fieldOf({ $ref }, { $defs: { a: {}, b: { ...label, format: 'date' } } })).toEqual({ format: 'date' });
});

test.each<[string, JsonObject, string[]]>([
  ['propertyOrdering', { properties: { a: {}, b: {}, c: {} }, propertyOrdering: ['c', 'gone', 'a'] }, ['c', 'a', 'b']],
  ['properties rather than required', { properties: { a: {}, b: {} }, required: ['b', 'a'] }, ['a', 'b']],
  [
    'required, if parsing lost it',
    { properties: { name: {}, 2024: {}, 2023: {} }, required: ['name', '2024', '2023'] },
    ['name', '2024', '2023'],
  ],
  [
    'a root that anyOf only narrows',
    { properties: { a: {} }, anyOf: [{ required: ['a'] }, { properties: { a: {}, b: {} } }] },
    ['a', 'b'],
  ],
])('fields come in the order of %s', (_, schema, names) => {
  expect(read(schema).map(({ name }) => name)).toEqual(names);
});

test('propertyOrdering orders a nested value too', () => {
  const schema = fieldOf({ properties: { a: {}, b: {} }, propertyOrdering: ['b', 'a'] });
  expect(JSON.stringify(conform({ a: 1, b: 2 }, schema))).toContain('{"b":2,"a":1}');
});

test('properties named like keywords or like members of Object are just properties', () => {
  const names = ['$ref', 'type', 'nullable', 'constructor'];
  const schema = fieldOf({ properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])) });
  expect(Object.keys(schema.properties!)).toEqual(names);
  expect(conform({ type: 'a' }, schema)).toEqual({ ok: true, value: { type: 'a' } });
});

test.each([
  [
    { type: 'string', enum: ['a'], nullable: true },
    { type: ['string', 'null'], enum: ['a', null] },
  ],
  [{ const: 'a', nullable: true }, { anyOf: [{ const: 'a' }, { type: 'null' }] }],
  [
    { type: 'number', minimum: 0, exclusiveMinimum: true },
    { type: 'number', exclusiveMinimum: 0 },
  ],
  [
    { items: [{ type: 'string' }], additionalItems: false },
    { prefixItems: [{ type: 'string' }], items: false },
  ],
  [{ type: 'string', $id: 'x', $async: true, 'x-order': 1 }, { type: 'string' }],
  [{ type: 'STRING', 'x-nullable': true }, { type: ['string', 'null'] }],
  [{ type: ['string', null] }, { type: ['string', 'null'] }],
  [
    { type: ['string', 'null'], enum: ['a'] },
    { type: ['string', 'null'], enum: ['a', null] },
  ],
  [{ dependencies: { a: ['b'] } }, { dependentSchemas: { a: { required: ['b'] } } }],
  [{ type: ['number', 'null'], allOf: [{ type: 'integer' }] }, { type: 'integer' }],
  [{ enum: [1, 2], allOf: [{ enum: [2, 3] }] }, { enum: [2] }],
  [{ minimum: 1, allOf: [{ minimum: 5 }] }, { minimum: 5 }],
  [
    {
      allOf: [
        { properties: { a: {} }, required: ['a'] },
        { properties: { b: {} }, required: ['b'] },
      ],
    },
    { properties: { a: {}, b: {} }, required: ['a', 'b'] },
  ],
])('%j is read as %j', (written, expected) => {
  expect(fieldOf(written)).toEqual(expected);
});

test('a schema right at the limits is accepted', () => {
  expect(read({ properties: fields(LIMITS.enrichmentFields) })).toHaveLength(LIMITS.enrichmentFields);
  expect(read(holding(nested(LIMITS.schemaDepth - 1)))).toHaveLength(1);
  expect(read(holding({ properties: fields(LIMITS.schemaProperties - 1) }))).toHaveLength(1);
  expect(read(holding({ enum: Object.keys(fields(LIMITS.schemaEnumValues)) }))).toHaveLength(1);
});

const doubling = Object.fromEntries(
  Array.from({ length: 25 }, (_, n) => [n, { anyOf: [{ $ref: `#/$defs/${n + 1}` }, { $ref: `#/$defs/${n + 1}` }] }]),
);
const chain = Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [n, { $ref: `#/$defs/${n + 1}` }]));

test.each<[string, unknown, string, RegExp]>([
  ['nothing', undefined, '', /is required/],
  ['a number', 7, '', /must be a JSON Schema/],
  ['an array root', { type: 'array', items: {} }, '.type', /wrap it/],
  ['a union root', { anyOf: [holding({})] }, '.anyOf', /wrap it/],
  ['no properties', { type: 'object' }, '.properties', /at least one field/],
  ['a type in place of a schema', holding('string'), '.properties.field', /must be a schema/],
  ['an unknown type', holding({ type: 'text' }), '.properties.field.type', /must be string, number/],
  ['required as a flag', holding({ required: true }), '.properties.field.required', /list of property names/],
  ['an empty enum', holding({ enum: [] }), '.properties.field.enum', /at least one/],
  ['a bound in quotes', holding({ minimum: '1' }), '.properties.field.minimum', /must be number/],
  ['a fault in a definition', holding({ $ref: '#/$defs/A' }, { $defs: { A: { type: 1 } } }), '.$defs.A.type', /must/],
  ['parts that disagree', holding({ type: 'string', allOf: [{ type: 'array' }] }), '.properties.field', /single/],
  ['a remote reference', holding({ $ref: 'https://schemas.test/a' }), '.properties.field.$ref', /\$defs/],
  ['a dangling reference', holding({ $ref: '#/constructor' }), '.properties.field.$ref', /does not exist/],
  ['recursion', holding({ items: { $ref: '#' } }), '.properties.field.items.$ref', /recursive/],
  ['references that double', holding({ $ref: '#/$defs/0' }, { $defs: { ...doubling, 25: {} } }), '', /written out/],
  ['an endless chain', holding({ $ref: '#/$defs/0' }, { $defs: chain }), '.$defs.63', /too many references/],
  ['too many fields', { properties: fields(LIMITS.enrichmentFields + 1) }, '.properties', /split/],
  [
    'too many properties',
    holding({ properties: fields(LIMITS.schemaProperties) }),
    '.properties.field.properties',
    /split/,
  ],
  [
    'too many choices',
    holding({ enum: Object.keys(fields(LIMITS.schemaEnumValues + 1)) }),
    '.properties.field.enum',
    /plain string/,
  ],
  ['a misspelt keyword', holding({ tpye: 'string' }), '.properties.field.tpye', /write "type"/],
  ['an ordering that is no list', holding({ propertyOrdering: 'a' }), '.properties.field.propertyOrdering', /list/],
  ['too much text', holding({ description: 'x'.repeat(LIMITS.schemaChars) }), '', /shorten/],
  ['too much depth', holding(nested(8)), `.properties.field${'.items'.repeat(8)}`, /flatten/],
  ['a long name', { properties: { ['n'.repeat(LIMITS.fieldNameChars + 1)]: {} } }, '.properties', /shorten/],
  ['a blank name', { properties: { '': {} } }, '.properties.', /blank/],
  ['a reserved name', JSON.parse('{"properties":{"__proto__":{}}}'), '.properties.__proto__', /reserved/],
  ['NUL', holding({ description: 'a\0' }), '.properties.field.description', /NUL/],
  ['a broken pattern', holding({ pattern: '(' }), '.properties.field.pattern', /simpler/],
  ['a backreference', holding({ pattern: '(a+)\\1' }), '.properties.field.pattern', /backreference/],
  ['a huge pattern', holding({ format: 'date', pattern: '.{1000}'.repeat(60) }), '', /too large/],
])('%s is refused with its path and the fix', (_, schema, path, msg) => {
  expect(problemWith(schema)).toEqual({ path: LOC.join('.') + path, msg: expect.stringMatching(msg) });
});

test.each<[string, JsonObject, string, string]>([
  ['backtracks without end', { pattern: '^(a+)+$' }, 'aaa', `${'a'.repeat(5000)}!`],
  ['opens with lookaheads', { pattern: '^(?!\\.)(?!.*\\.\\.)(?=.*[)|])[a-z.|]+$' }, 'a.b|', 'a..b|'],
  ['is what Pydantic gives a Decimal', { pattern: '^(?!^[-+.]*$)[+-]?0*\\d*\\.?\\d*$' }, '1.5', '+.'],
  ['is one of several', { allOf: [{ pattern: '^a.*' }, { pattern: '.*z$' }] }, 'abz', 'abc'],
  ['only repeats a format', { format: 'duration', pattern: '^P(?:\\d+W|(?!.*W)\\d+D)$' }, 'P3D', '3 days'],
])('a pattern that %s still tells good from bad', (_, keywords, good, bad) => {
  const schema = fieldOf({ type: 'string', ...keywords });
  expect([conform(good, schema).ok, conform(bad, schema).ok]).toEqual([true, false]);
});
