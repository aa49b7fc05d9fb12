import type { Json, JsonObject } from '#contract';
import { grows, joined } from './join.js';

const list = { type: 'array', items: { type: 'string' } };

test.each<[JsonObject, boolean]>([
  [list, true],
  [{ anyOf: [list, { type: 'null' }] }, true],
  [{ type: 'object', properties: { lines: list } }, true],
  [{ type: 'object', additionalProperties: { type: 'number' } }, true],
  [{ ...list, maxItems: 3 }, false],
  [{ type: 'array', prefixItems: [{ type: 'number' }] }, false],
  [{ type: 'object', properties: { items: { type: 'integer' } } }, false],
])('%j grows with the content: %s', (schema, expected) => {
  expect(grows(schema)).toBe(expected);
});

test.each<[JsonObject, Json[], Json]>([
  [list, [['a', 'b'], ['a']], ['a', 'b', 'a']],
  [{ ...list, uniqueItems: true }, [['a', 'b'], ['a']], ['a', 'b']],
  [
    { type: 'object' },
    [
      { id: 'A', total: '', lines: [1] },
      { id: 'B', total: '3', lines: [2] },
    ],
    { id: 'A', total: '3', lines: [1, 2] },
  ],
])('under %j, the shares %j make %j', (schema, values, whole) => {
  const shares = values.map((value) => ({
    field: 'a',
    value,
    reasoning: '',
    confidence: 'high' as const,
    citations: [],
  }));
  expect(joined({ name: 'a', description: '', schema }, shares).value).toEqual(whole);
});
