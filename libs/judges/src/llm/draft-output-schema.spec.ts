import { Tally } from '#contract';
import { faultsOf } from '#schema';
import { setUp } from '../../../../test/support/model-connection.js';
import { draftOutputSchema } from './draft-output-schema.js';

const leaf = (name: string, type = 'string', list = false) => ({ name, description: `The ${name}.`, type, list });
const branch = (name: string, type: string, list: boolean, fields: object[] = []) => ({
  ...leaf(name, type, list),
  fields,
});

async function draft(fields: object[]) {
  const { client } = await setUp(() => ({ fields }));
  return draftOutputSchema({ request: 'Orders' }, { client, tier: 'base' }, new Tally(new AbortController().signal));
}

test('the deepest draft is a usable schema, whose values may be null but keep their types', async () => {
  const lines = branch('lines', 'object', true, [leaf('sizes', 'integer', true), leaf('price', 'number')]);
  const schema = await draft([branch('orders', 'object', true, [lines])]);
  const faults = (price: string | null) => faultsOf({ orders: [{ lines: [{ sizes: [1], price }] }] }, schema);
  expect([faults(null).length, faults('cheap').length]).toEqual([0, 1]);
});

test('blank and repeated names are dropped, and an object with no members is text', async () => {
  const schema = await draft([
    branch('b', 'object', false),
    branch(' ', 'string', false),
    branch('b', 'number', false),
  ]);
  expect(schema.properties).toEqual({ b: { type: ['string', 'null'], description: 'The b.' } });
});

test('a draft with no fields is an error', async () => {
  await expect(draft([])).rejects.toMatchObject({ reach: 'request', message: expect.stringContaining('no field') });
});
