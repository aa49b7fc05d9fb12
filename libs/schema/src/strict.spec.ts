import fc from 'fast-check';
import type { Json, JsonObject } from '#contract';
import { strictSubsetFaults } from '../../../test/stand-ins/strict-subset.js';
import { conform } from './conform.js';
import { readOutputSchema } from './output-schema.js';
import { toStrict } from './strict.js';
import { faultsOf } from './validate.js';

const closed = (properties: JsonObject) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

const orNull = (schema: JsonObject) => ({ anyOf: [schema, { type: 'null' }] });

test('optional properties become required and nullable, and every object is closed', () => {
  const office = { type: 'object', properties: { zip: { type: 'string' } } };
  expect(toStrict({ type: 'object', properties: { office } })).toEqual(
    orNull(closed({ office: orNull(closed({ zip: { type: ['string', 'null'] } })) })),
  );
});

test('a model may admit that a required property is missing, and the value is then refused', () => {
  const schema = closed({ kind: { const: 'office' }, city: { type: 'string' } });
  const answer = { kind: 'office', city: null };
  expect(faultsOf(answer, toStrict(schema))).toEqual([]);
  expect(faultsOf({ ...answer, kind: null }, toStrict(schema))).not.toEqual([]);
  expect(conform(answer, schema)).toEqual({ ok: false, reason: '/city must be string' });
});

test('formats and bounds move into the description, and a default is not shown', () => {
  expect(toStrict({ type: 'string', description: 'Home page.', format: 'uri', maxLength: 80, default: 'n/a' })).toEqual(
    {
      type: ['string', 'null'],
      description: 'Home page. (format: "uri", maxLength: 80) Write it as an absolute URL.',
    },
  );
});

test('the rules on a branch of a union reach the model', () => {
  const strict = toStrict({ description: 'Staff.', anyOf: [{ type: 'integer', minimum: 1 }, { type: 'null' }] });
  expect(strict).toEqual({ type: ['integer', 'null'], description: 'Staff. (minimum: 1)' });
});

test('the subset check refuses what OpenAI refuses', () => {
  const refused = [{ type: 'string', format: 'uri' }, { type: 'object', properties: {} }, { oneOf: [] }, {}];
  for (const field of refused) expect(strictSubsetFaults(closed({ field } as JsonObject))).not.toEqual([]);
});

/** A user's schema, a value that is valid for it, and that value as a model would write it in the strict form. */
interface Example {
  schema: JsonObject;
  value: Json;
  written: Json;
}

const plain = (schema: JsonObject, value: Json): Example => ({ schema, value, written: value });

const { example } = fc.letrec<{ example: Example }>((tie) => ({
  example: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.string().map((text) => plain({ type: 'string', maxLength: 99 }, text)),
      fc.nat().map((number) => plain({ type: ['integer', 'string'], minimum: 0 }, number)),
      fc.constantFrom<Json>('a', 1, true, null).map((choice) => plain({ enum: ['a', 1, true, null] }, choice)),
      fc.constant(plain({ const: 'fixed' }, 'fixed')),
      fc.constantFrom('a', null).map((choice) => plain({ type: 'STRING', enum: ['a'], nullable: true }, choice)),
      fc.constant(plain({ oneOf: [{ type: 'boolean' }, { $ref: '#/$defs/Day' }] }, '2024-02-29')),
      fc.constant(plain({ type: 'integer', multipleOf: 100 }, 1200)),
      fc.constant(plain({ type: 'string', format: 'uri' }, 'https://acme.test/')),
      fc.string().map((text) => plain({}, text)),
      fc.array(fc.nat()).map((value) => ({ schema: {}, value, written: { json: JSON.stringify(value) } })),
    ),
    tie('example').map((inner) => ({ ...inner, schema: { anyOf: [{ type: 'null' }, inner.schema] } })),
    tie('example').map((inner) => ({ ...inner, schema: { allOf: [inner.schema], nullable: true } })),
    tie('example').map(({ schema, value, written }) => ({
      schema: { type: 'array', items: schema, minItems: 1 },
      value: [value],
      written: [written],
    })),
    tie('example').map(({ schema, value, written }) => ({
      schema: { type: 'array', prefixItems: [{ type: 'boolean' }, schema] },
      value: [true, value],
      written: [true, written],
    })),
    tie('example').map(({ schema, value, written }) => ({
      schema: { type: 'object', additionalProperties: schema },
      value: { name: value },
      written: [{ key: 'name', value: written }],
    })),
    fc.tuple(tie('example'), tie('example')).map(([a, b]) => ({
      schema: { type: 'object', properties: { a: a.schema, b: b.schema, absent: { type: 'number' } }, required: ['a'] },
      value: { a: a.value, b: b.value },
      written: { a: a.written, b: b.written, absent: null },
    })),
  ),
}));

test('any strict form is within the subset, admits null, and its answers map back', () => {
  fc.assert(
    fc.property(example, ({ schema, value, written }) => {
      const $defs = { Day: { type: 'string', format: 'date' } };
      const field = readOutputSchema({ $defs, properties: { field: schema } }, ['schema'])[0]!.schema;
      const strict = toStrict(field);
      expect(strictSubsetFaults(closed({ field: strict }))).toEqual([]);
      expect([...faultsOf(null, strict), ...faultsOf(written, strict)]).toEqual([]);
      expect(conform(written, field)).toEqual({ ok: true, value });
    }),
    { seed: 7, numRuns: 300 },
  );
});
