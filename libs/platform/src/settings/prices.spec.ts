import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../../test/support/muster.js';
import { Settings } from './settings.js';

const pricesOf = (MUSTER_PRICES) => new Settings({ MUSTER_PRICES }).prices;

test.each(['utf8', 'utf16le'])(
  'a file in %s with a byte-order mark overrides some prices and keeps the rest',
  (encoding) => {
    const folder = scratchFolder();
    const file = join(folder.path, 'prices.json');
    writeFileSync(
      file,
      '\ufeff{"models": {"gpt-6-luna": {"input": 0, "output": 1}},\r\n"searches": {"exa": 1}}',
      encoding,
    );
    const { models, searches } = pricesOf(file);
    folder.remove();
    expect([models.get('gpt-6-luna'), searches.get('exa')]).toEqual([{ input: 0, output: 1 }, 1]);
    expect([models.has('gpt-6.1-terra'), searches.has('brave')]).toEqual([true, true]);
  },
);

test.each([
  ['missing.json', /neither JSON nor the path/],
  ['{"models": ', /neither JSON nor the path/],
  ['{"mine": {"input": 1, "output": 1}}', /wrong shape/],
  ['{"models": {"mine": {"input": 1}}}', /"mine" input and output/],
  ['{"models": {"mine": {"input": 1, "output": "2"}}}', /"mine" input and output/],
  ['{"models": {"mine": {"input": 1, "output": 2, "cached": 1}}}', /"mine" input and output/],
  ['{"searches": {"bing": 1}}', /"bing", which is not one of/],
  ['{"searches": {"brave": -1}}', /"brave" a number of dollars/],
])('%s is refused', (setting, message) => {
  expect(() => pricesOf(setting)).toThrow(message);
});
