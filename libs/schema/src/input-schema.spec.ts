import { readInputSchema } from './input-schema.js';

const read = (schema: unknown) => readInputSchema(schema, ['body', 'input_schema']);

test('every fault of an input is listed, and nothing is coerced', () => {
  const faultsOf = read({
    $defs: { Site: { type: 'string', format: 'uri' } },
    properties: { site: { $ref: '#/$defs/Site' }, staff: { type: 'integer', nullable: true } },
    required: ['name'],
  });
  expect(faultsOf({ name: 'Acme', staff: null })).toEqual([]);
  expect(faultsOf({ site: 'acme', staff: '12' })).toEqual([
    "the value must have required property 'name'",
    '/site must match format "uri"',
    '/staff must be integer,null',
  ]);
});

test('the root may be of any type', () => {
  expect(read({ type: 'string', minLength: 2 })('a')).toEqual([expect.stringContaining('fewer than 2')]);
});

test('the limits of output schemas hold', () => {
  expect(() => read({ type: 'array', items: { $ref: '#' } })).toThrow(/^input_schema.items.\$ref: .*recursive/);
});

test('items are the same whatever the order of their keys, in a list too long to compare pair by pair', () => {
  const faultsOf = read({ type: 'array', uniqueItems: true });
  const items = Array.from({ length: 50_000 }, (_, n) => ({ a: n, b: 'x' }));
  expect(faultsOf([...items, { a: '0', b: 'x' }])).toEqual([]);
  expect(faultsOf([...items, { b: 'x', a: 0 }])).toEqual(['the value must not have duplicate items']);
});

test('a large pattern is not run over a large text', () => {
  const faultsOf = read({ type: 'string', pattern: '[ab]{1000}c'.repeat(20) });
  expect(faultsOf('a'.repeat(100_000))).toEqual([expect.stringContaining('too long to check')]);
  expect(faultsOf('a')).toEqual([expect.stringContaining('must match pattern')]);
});

test('a wide union is not tried on a long list', () => {
  const anyOf = Array.from({ length: 300 }, (_, n) => ({ const: n }));
  expect(read({ type: 'array', items: { anyOf } })(Array(100_000).fill('x'))).toEqual([
    expect.stringContaining('too many to check'),
  ]);
});
