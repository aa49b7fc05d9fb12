import { addBill, NO_BILL } from '#contract';
import { Settings } from '#platform';
import { billFor, whyUncappable } from './pricing.js';

const { prices } = new Settings({ MUSTER_PRICES: '{"models": {"mine": {"input": 2, "output": 10}}}' });
const call = { model_calls: 1, input_tokens: 1_000_000, output_tokens: 100_000 };

test.each([
  ['plain tokens', call, { model: 'gpt-6.1-terra' }, 1.5],
  ['cached input', { ...call, cached_input_tokens: 800_000 }, { model: 'gpt-6.1-terra' }, 0.2 + 0.04 + 0.5],
  ['input written to the cache', { ...call, cache_write_tokens: 400_000 }, { model: 'gpt-6.1-terra' }, 0.6 + 0.5 + 0.5],
  ['cached input with no rate of its own', { ...call, cached_input_tokens: 800_000 }, { model: 'mine' }, 3],
  ['a search', { searches: 1 }, { search: 'brave' }, 0.005],
  ['a search made by a model', { ...call, searches: 2 }, { search: 'openai', model: 'gpt-6-luna' }, 0.15 + 0.02],
  ['a page', { pages: 1 }, undefined, 0],
])('the cost of %s', (_case, spending, payee, dollars) => {
  expect(billFor(prices, spending, payee).cost_usd).toBeCloseTo(dollars, 9);
});

test('one unpriced call makes the whole cost unknown, and is named once', () => {
  const bills = ['mine', 'constructor', 'mine', 'constructor'].map((model) => billFor(prices, call, { model }));
  expect(bills.reduce(addBill, NO_BILL)).toMatchObject({ model_calls: 4, cost_usd: null, unpriced: ['constructor'] });
});

test('many small charges add up without noise', () => {
  const bills = Array(1_000).fill(billFor(prices, { input_tokens: 1 }, { model: 'gpt-6-luna' }));
  expect(bills.reduce(addBill, NO_BILL).cost_usd).toBe(0.0001);
});

test('a cap needs a price for every model that could be called', () => {
  const env = { OPENAI_API_KEY: 'key', MUSTER_FALLBACK_API_KEY: 'key', MUSTER_FALLBACK_MODEL: 'gpt-6-luna' };
  expect(whyUncappable(new Settings({}))).toBeNull();
  expect(whyUncappable(new Settings(env))).toBeNull();
  for (const setting of ['MUSTER_MODEL_PRO', 'MUSTER_FALLBACK_MODEL', 'MUSTER_SEARCH_MODEL'])
    expect(whyUncappable(new Settings({ ...env, [setting]: 'odd' }))).toMatch(/"odd".*MUSTER_PRICES/);
});
