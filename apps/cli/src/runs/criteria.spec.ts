import { runInput } from '../find/run-input.js';
import { addCondition, addField, enrichmentOf } from './criteria.js';

test.each([
  ['Company must be based in Oslo.', 'based_in_oslo', 'Company must be based in Oslo.'],
  ['size=Has 10 or more staff', 'size', 'Has 10 or more staff'],
  ['revenue >= 5 million', 'revenue_5_million', 'revenue >= 5 million'],
  ['Must not be listed', 'not_be_listed', 'Must not be listed'],
  ['???', 'condition', '???'],
])('the condition "%s" is named %s', (given, name, description) => {
  expect(addCondition(given)).toEqual([{ name, description }]);
});

test('conditions that begin alike get different names', () => {
  const conditions = addCondition('has an office in Oslo', addCondition('has an office in Lyon'));
  expect(conditions.map(({ name }) => name)).toEqual(['has_an_office_in', 'has_an_office_in_2']);
});

test('fields become one schema, in the order given', () => {
  const fields = addField('owners:list=Who owns it: a=b', addField('chief executive'));
  expect(Object.entries(enrichmentOf(fields).output_schema.json_schema.properties)).toEqual([
    ['chief executive', { type: 'string' }],
    ['owners', { type: 'array', items: { type: 'string' }, description: 'Who owns it: a=b' }],
  ]);
});

test('a blank condition, an unknown type and a repeated field are refused', () => {
  for (const given of [' ', 'size=']) expect(() => addCondition(given)).toThrow('must say');
  for (const given of ['', '=x', 'size:huge']) expect(() => addField(given)).toThrow('NAME[:TYPE]');
  expect(() => addField('size', addField('size'))).toThrow('twice');
});

test('a preview gets a limit and an enrichment tier that the API takes', () => {
  expect(runInput('x', { tier: 'preview', enrich: addField('size') })).toMatchObject({
    match_limit: 10,
    enrichments: [{ processor: 'base' }],
  });
});
