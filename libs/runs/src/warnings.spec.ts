import { addWarning, warningsOf } from './warnings.js';

const shown = (warnings) => warningsOf({ warnings: warnings.reduce(addWarning, []), unread: {} });
const skipped = (count) => Array.from({ length: count }, (_, n) => ({ type: 'skipped', message: `No ${n}.` }));
const broke = { type: 'insufficient_funds', message: 'No funds.' };

test('routine warnings are one entry with a count, and leave room for a grave one', () => {
  expect(shown([...skipped(100), broke])).toEqual([
    { type: 'skipped', count: 100, message: expect.stringMatching(/^No 0\. No 1\. .* No 24\. And 75 more\.$/) },
    broke,
  ]);
});

test('a few wordings stay apart, and a repeat is counted', () => {
  expect(shown([broke, ...skipped(3), broke])).toEqual([{ ...broke, count: 2 }, ...skipped(3)]);
});
