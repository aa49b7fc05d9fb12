import fc from 'fast-check';
import { findQuote } from './find-quote.js';

function found(text, quote) {
  const span = findQuote(text, quote);
  return span && text.slice(span.start, span.end);
}

test.each([
  [
    'case, accents and spacing',
    'Old. It is in  Zürich,\nSwitzerland. New.',
    'in zurich, switzerland',
    'It is in  Zürich,\nSwitzerland.',
  ],
  ['quotation marks and dashes', 'The “A–Z” guide.', '"the "a-z" guide."', 'The “A–Z” guide.'],
  ['Markdown emphasis', 'It is **certified** today.', 'is certified', 'It is **certified** today.'],
  [
    'a negation just outside the quote',
    'Acme is not SOC 2 certified.',
    'SOC 2 certified',
    'Acme is not SOC 2 certified.',
  ],
  ['text without spaces', '本社は東京にあります。', '東京', '本社は東京にあります。'],
])("the excerpt is the source's own sentence, despite %s", (_case, text, quote, excerpt) => {
  expect(found(text, quote)).toBe(excerpt);
});

test.each([
  ['an ellipsis that flips the meaning', 'Acme is not certified.', 'Acme is ... certified'],
  ['part of a word', 'Acme is uncertified.', 'certified'],
  ['part of a number', 'It has 1,200 staff.', '200 staff'],
  ['a paraphrase', 'It makes anvils.', 'It manufactures anvils'],
  ['words that say nothing', 'It is the best.', 'it is the'],
  ['an empty quote', 'Text.', ''],
])('%s is refused', (_case, text, quote) => {
  expect(found(text, quote)).toBeNull();
});

test('an excerpt never splits a surrogate pair', () => {
  const noise = fc.string({ unit: 'grapheme', maxLength: 30 });
  fc.assert(
    fc.property(noise, noise, (before, after) => {
      const excerpt = found(`${before} makes anvils ${after}`, 'makes anvils');
      expect([excerpt.includes('anvils'), excerpt.isWellFormed()]).toEqual([true, true]);
    }),
    { seed: 1 },
  );
});
