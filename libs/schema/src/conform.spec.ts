import type { Json, JsonObject } from '#contract';
import { conform } from './conform.js';

const NUMBER = { type: 'number' };
const STRING = { type: 'string' };
const MAP = { type: 'object', additionalProperties: NUMBER };
const entry = (key: string, value: Json) => ({ key, value });

test.each<[Json, JsonObject, Json]>([
  [null, STRING, null],
  ['1,200', { type: 'integer' }, 1200],
  [' -1,200,000.5 ', NUMBER, -1200000.5],
  ['0.125', NUMBER, 0.125],
  [19.99, { type: 'number', multipleOf: 0.01 }, 19.99],
  ['True', { type: 'boolean' }, true],
  [1999, STRING, '1999'],
  ['series a', { enum: ['Seed', 'Series A'] }, 'Series A'],
  ['1,200', { type: ['number', 'string'] }, '1,200'],
  ['https://acme.test/a', { type: 'string', format: 'uri' }, 'https://acme.test/a'],
  ['anything', { type: 'string', format: 'unheard-of' }, 'anything'],
  [{ a: null, b: null }, { properties: { a: STRING, b: { type: ['string', 'null'] } } }, { b: null }],
  [[entry('a', 1), entry('b', '2')], MAP, { a: 1, b: 2 }],
  [['1', '2'], { type: 'array', prefixItems: [STRING, NUMBER] }, ['1', 2]],
  [{ json: '{"a":["\\u0000b"]}' }, {}, { a: ['b'] }],
  ['[1]', {}, '[1]'],
  [{ a: null, b: { json: '[2]' } }, { properties: { a: { const: [1] }, b: { const: [2] } } }, { b: [2] }],
  [{ b: null }, { anyOf: [{ properties: { a: STRING } }, { properties: { b: STRING } }] }, {}],
])('%j for %j becomes %j', (answer, schema, value) => {
  expect(conform(answer, schema)).toEqual({ ok: true, value });
});

test.each(['1,20', '1.200', '1.200,50', '0,200', '$5', '5%', '3 million', '10-20', '', '007', '9007199254740993'])(
  '%j is not guessed to be a number',
  (text) => {
    expect(conform(text, NUMBER)).toEqual({ ok: false, reason: 'the value must be number' });
  },
);

test.each<[Json, JsonObject, string]>([
  ['acme', { type: 'string', format: 'uri' }, 'must match format "uri"'],
  ['2023-02-30', { type: 'string', format: 'date' }, 'must match format "date"'],
  [1.5, { type: 'integer' }, 'must be integer'],
  ['yes', { type: 'boolean' }, 'must be boolean'],
  ['us', { enum: ['US', 'Us'] }, 'allowed values: ["US","Us"]'],
  [[{ n: 0 }], { items: { properties: { n: { type: 'number', minimum: 1 } } } }, '/0/n must be >= 1'],
  [{ a: null }, { properties: { a: STRING }, required: ['a'] }, '/a must be string'],
  [[entry('a', 1), entry('a', 2)], MAP, 'must be object'],
])('%j for %j is refused with the reason', (answer, schema, reason) => {
  expect(conform(answer, schema)).toEqual({ ok: false, reason: expect.stringContaining(reason) });
});
