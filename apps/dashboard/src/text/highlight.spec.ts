import fc from 'fast-check';
import { abridge, highlight, type Piece } from './highlight.js';

const drawn = (pieces: Piece[]) => pieces.map(({ text, isQuote }) => (isQuote ? `[${text}]` : text)).join('');

test.each([
  [['two'], 'one [two] (three) four'],
  [['four', 'one'], '[one] two (three) [four]'],
  [['(three)'], 'one two [(three)] four'],
  [['one two', 'two (th', 'ne'], '[one two][ (th]ree) four'],
  [['five', ''], 'one two (three) four'],
])('the excerpts %j give %s', (excerpts, expected) => {
  expect(drawn(highlight('one two (three) four', excerpts))).toBe(expected);
});

test('the pieces always add up to the source', () => {
  const text = (maxLength: number) => fc.string({ unit: fc.constantFrom('a', 'b', ' '), maxLength });
  fc.assert(
    fc.property(text(40), fc.array(text(4)), (source, excerpts) => {
      expect(
        highlight(source, excerpts)
          .map((piece) => piece.text)
          .join(''),
      ).toBe(source);
    }),
  );
});

test('a long source keeps its quotes whole, and whole words beside them', () => {
  const filler = ' word'.repeat(1_000);
  const pieces = highlight(`${filler} the first quote${filler} the last${filler}`, ['the first quote', 'the last']);
  expect(drawn(abridge(pieces, 8))).toBe(' … word [the first quote] word … word [the last] word … ');
  expect(drawn(abridge(highlight(filler, []), 8))).toBe(' word … ');
});
