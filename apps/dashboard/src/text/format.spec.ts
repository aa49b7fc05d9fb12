import { costOf, valueText } from './format.js';

test.each([
  [null, 'Unpriced'],
  [0, '$0.00'],
  [0.00001, '<$0.0001'],
  [0.0298, '$0.0298'],
  [1234.5, '$1,234.50'],
])('a cost of %s is shown as %s, so only what is free looks free', (cost_usd, text) => {
  expect(costOf({ cost_usd })).toBe(text);
});

test.each([
  [1999, '1999'],
  [16955536, '16,955,536'],
  [0, '0'],
  [false, 'No'],
  [{ city: 'Oslo', goods: ['anvils', 'kayaks'] }, 'city: Oslo; goods: anvils, kayaks'],
])('the value %j is shown as %s', (value, text) => expect(valueText(value)).toBe(text));
