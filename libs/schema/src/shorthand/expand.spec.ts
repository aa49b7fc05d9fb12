import fc from 'fast-check';
import type { Json, JsonObject } from '#contract';
import { conform } from '../conform.js';
import { readOutputSchema } from '../output-schema.js';
import { faultsOf } from '../validate.js';
import { schemaOfExample } from './example.js';
import { expandShorthand } from './expand.js';

const STRING = { type: 'string' };
const NUMBER = { type: 'number' };
const listOf = (items: JsonObject) => ({ type: 'array', items });
const read = (input: Json) => readOutputSchema(input, ['schema']);
const fieldsOf = (input: Json) => Object.fromEntries(read(input).map(({ name, schema }) => [name, schema]));

test.each<[Json, JsonObject]>([
  [['a', 'b'], { a: STRING, b: STRING }],
  [' a, b,\n', { a: STRING, b: STRING }],
  ['["a"]', { a: STRING }],
  [['a: int', 'b:list:number', 'og:title'], { a: { type: 'integer' }, b: listOf(NUMBER), 'og:title': STRING }],
  [['a: list[str]', 'b: float[]', 'c: list'], { a: listOf(STRING), b: listOf(NUMBER), c: listOf(STRING) }],
  [['a: Optional[str]', 'b: number?'], { a: { type: ['string', 'null'] }, b: { type: ['number', 'null'] } }],
  [['a: who, if anyone, runs it'], { a: { ...STRING, description: 'who, if anyone, runs it' } }],
  [
    { a: 'date', b: 'd/m/Y' },
    { a: { ...STRING, format: 'date' }, b: { ...STRING, description: 'd/m/Y' } },
  ],
  [{ a: ['number'] }, { a: listOf(NUMBER) }],
  [
    { a: { type: 'integer', minimum: 1 }, b: 'string' },
    { a: { type: 'integer', minimum: 1 }, b: STRING },
  ],
  [
    { a: 'Acme', b: 12, c: [true], d: null },
    { a: STRING, b: NUMBER, c: listOf({ type: 'boolean' }), d: {} },
  ],
  [
    { a: 'number', b: 12 },
    { a: STRING, b: NUMBER },
  ],
])('%j stands for the fields %j', (input, fields) => {
  expect(fieldsOf(input)).toEqual(fields);
});

test.each<JsonObject>([
  { type: 'book', title: 'Dune' },
  { title: 'Dune', description: 'A novel' },
  { type: 'string', title: 'string' },
  { type: 'string', name: 'string' },
  { type: 'object', name: 'Vase', height: 30 },
  { type: 'Feature', properties: { name: 'Oslo' }, geometry: { type: 'Point', coordinates: [10.7, 59.9] } },
  { owner: 'Ada', properties: [{ type: 'flat', rooms: 3 }] },
  { properties: 3, required: true },
  { items: [{ sku: 'a' }], format: 'A4' },
  { name: 'orders', schema: 'public' },
])('the keys of %j are fields, although they look like keywords', (input) => {
  expect(Object.keys(fieldsOf(input))).toEqual(Object.keys(input));
});

test.each<[Json, RegExp]>([
  [{ type: 'objet', properties: { a: STRING } }, /^type: must be string, number/],
  [{ type: 'object', propertes: { a: STRING } }, /^propertes: .*write "properties"/],
  [{ tpye: 'object', porperties: { a: STRING } }, /^tpye: .*write "type"/],
  [{ type: 'object', fields: { a: STRING } }, /^properties: must name at least one/],
  [{ type: 'object', properties: ['a'] }, /^properties: must be an object/],
  [{ properties: { a: 'string' } }, /^properties.a: must be a schema/],
  [{ properties: { a: { type: 'strnig' } } }, /^properties.a.type: must be string/],
  [{ type: 'string', description: 'A name' }, /^type: .*wrap it/],
  [[{ a: 1 }], /^type: .*wrap it/],
  [{ a: 'string', b: 'integr' }, /^b: .*write "integer"/],
  [{ a: { type: 'number', minimun: 1 } }, /minimun: .*write "minimum"/],
  [{ a: ['string', 'number'] }, /^a: must hold just the type/],
  ['a, b, a', /^2: repeats the name "a"/],
  [['a', ': int'], /^1: has a blank name/],
  [' , ', /at least one field/],
  ['{"type": "object",}', /starts like JSON/],
  [['__proto__'], /reserved/],
  ['{"__proto__": "string"}', /reserved/],
])('%j is refused rather than guessed at', (input, message) => {
  expect(() => read(input)).toThrow(message);
});

test('a JSON Schema stays as it is, in or out of an envelope', () => {
  const schema = { type: 'object', properties: { a: STRING } };
  const forms = [
    schema,
    JSON.stringify(schema),
    { type: 'json', json_schema: schema },
    { type: 'json_schema', json_schema: { name: 'a', strict: true, schema } },
    { format: { type: 'json_schema', name: 'a', schema } },
  ];
  expect(forms.map((form) => expandShorthand(form))).toEqual(forms.map(() => schema));
});

test('a key list keeps its order through storage, even where the names are numbers', () => {
  const stored = JSON.parse(JSON.stringify(expandShorthand('name, 2024, 2023')));
  expect(read(stored).map(({ name }) => name)).toEqual(['name', '2024', '2023']);
});

test.each<JsonObject>([{ staff: [{ name: 'Ada', age: 36 }] }, { staff: [{ name: 'string', age: 'int' }] }])(
  'one gap within a field of %j does not cost the field',
  (input) => {
    const value = [{ name: 'Bo', age: null }];
    expect(conform(value, read(input)[0]!.schema)).toEqual({ ok: true, value });
  },
);

test("an example's list is described by all its items", () => {
  expect(schemaOfExample([{ type: 'object', n: 1 }, { type: null }])).toEqual(
    listOf({
      type: 'object',
      properties: { type: { type: ['string', 'null'] }, n: NUMBER },
      required: ['type'],
      additionalProperties: false,
    }),
  );
});

test('any value fits the schema that it is an example of', () => {
  const values = fc.jsonValue({ maxDepth: 3 }).filter((value) => !JSON.stringify(value).includes('__proto__'));
  fc.assert(
    fc.property(values, (value) => void expect(faultsOf(value as Json, schemaOfExample(value as Json))).toEqual([])),
    { seed: 7, numRuns: 100 },
  );
});
