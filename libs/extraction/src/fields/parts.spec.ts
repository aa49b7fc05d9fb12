import { splitPassages } from '#documents';
import { intoParts } from './parts.js';

test.each([
  ['a heading', (n: number) => `## Firm ${n}\n\nCity: Oslo\n\nStaff: ${n}`],
  ['a blank line', (n: number) => `Firm: ${n}\nCity: Oslo\nStaff: ${n}`],
])('records set apart by %s are not cut in two', (_, record) => {
  const text = Array.from({ length: 10 }, (_, n) => record(n)).join('\n\n');
  const parts = intoParts(splitPassages(text), text, { chars: 1_000, passages: 8 });
  expect(parts.map((part) => part.length)).toEqual([6, 6, 6, 6, 6]);
});
