import fc from 'fast-check';
import type { Json, JsonObject } from '#contract';
import { strictSubsetFaults } from '../../../../test/stand-ins/strict-subset.js';
import { checkSchema } from './check-schema.js';
import { SCHEMA_TARGETS } from './targets.js';

const $defs = { Stage: { enum: ['seed', 'growth'], description: 'Funding stage.' } };

const leaf = fc.constantFrom<Json>(
  true,
  {},
  { type: 'null' },
  { type: 'BOOLEAN' },
  { type: 'object' },
  { type: 'array' },
  { type: 'string', format: 'uri', maxLength: 80, title: 'Site' },
  { type: 'string', format: 'date', pattern: '^2', default: '2020-01-01' },
  { type: ['integer', 'string', 'null'], minimum: 0, exclusiveMinimum: true, minLength: 1 },
  { type: 'number', maximum: 5, multipleOf: 0.5, description: 'Stars.' },
  { enum: ['a', 1, true, null, [1]] },
  { const: 'fixed' },
  { not: { const: 1 } },
  { $ref: '#/$defs/Stage', description: 'Now.' },
);

const objectOf = (member: fc.Arbitrary<Json>) =>
  fc
    .tuple(member, member, fc.subarray(['a', 'b']), fc.boolean())
    .map(([a, b, required, additionalProperties]): JsonObject => ({
      type: 'object',
      properties: { a, b },
      required,
      additionalProperties,
    }));

const { field } = fc.letrec<{ field: Json }>((tie) => ({
  field: fc.oneof(
    { maxDepth: 2 },
    leaf,
    objectOf(tie('field')),
    tie('field').map((inner) => ({ allOf: [inner], nullable: true })),
    tie('field').map((items) => ({ type: 'array', items, maxItems: 3, uniqueItems: true })),
    tie('field').map((values) => ({ type: 'object', patternProperties: { '^x': values } })),
    fc.tuple(tie('field'), tie('field')).map((items) => ({ type: 'array', items })),
    fc
      .tuple(fc.constantFrom('anyOf', 'oneOf'), tie('field'), tie('field'))
      .map(([union, a, b]) => ({ [union]: [a, b] })),
  ),
}));

const schemas = objectOf(field).map((root) => ({ ...root, $defs }));

test.each(SCHEMA_TARGETS)("a schema rewritten for %s passes that target's check, and Muster's", (target) => {
  fc.assert(
    fc.property(schemas, (written) => {
      const { schema, warnings } = checkSchema(written, target);
      // A map takes two levels once it is a list of entries, and Parallel has only five.
      fc.pre(schema !== null || !(target === 'parallel' && warnings.some(({ message }) => /6 levels/.test(message))));
      expect(checkSchema(schema, target).errors).toEqual([]);
      expect(checkSchema(schema).errors).toEqual([]);
      if (target === 'openai' || target === 'clay') expect(strictSubsetFaults(schema)).toEqual([]);
    }),
    { seed: 7, numRuns: 60 },
  );
});

test('any jumble of keywords gets a report, and a schema if it is valid', () => {
  const keyword = fc.constantFrom(
    ...['type', 'properties', 'items', 'required', 'enum', 'const', 'anyOf', 'allOf', 'not', '$ref', '$defs'],
    ...['nullable', 'pattern', 'format', 'minimum', 'propertyOrdering', 'dependencies', 'schema', 'constructor', '0'],
  );
  const { jumble } = fc.letrec<{ jumble: Json }>((tie) => ({
    jumble: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom<Json>('object', 'string', 'array', '#', '#/properties', '(', '', 1, true, false, null),
      fc.array(tie('jumble'), { maxLength: 2 }),
      fc.dictionary(keyword, tie('jumble'), { maxKeys: 3, noNullPrototype: true }),
    ),
  }));
  const inputs = fc.oneof(
    jumble,
    jumble.map((a) => ({ type: 'object', properties: { a } })),
  );
  fc.assert(
    fc.property(inputs, fc.constantFrom(...SCHEMA_TARGETS), (input, target) => {
      const { valid, schema } = checkSchema(input, target);
      expect(valid && schema === null).toBe(false);
    }),
    { seed: 7, numRuns: 500 },
  );
});
