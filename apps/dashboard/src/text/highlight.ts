export interface Piece {
  text: string;
  isQuote: boolean;
}

/** Cuts a source into quoted and other pieces. An excerpt is the source's own text, so it is looked for exactly. */
export function highlight(text: string, excerpts: string[]): Piece[] {
  const spans = excerpts
    .map((excerpt) => ({ start: excerpt ? text.indexOf(excerpt) : -1, length: excerpt.length }))
    .filter(({ start }) => start >= 0)
    .sort((a, b) => a.start - b.start);
  const pieces: Piece[] = [];
  let at = 0;
  const takeUntil = (end: number, isQuote: boolean) => {
    if (end <= at) return;
    pieces.push({ text: text.slice(at, end), isQuote });
    at = end;
  };
  for (const { start, length } of spans) {
    takeUntil(start, false);
    takeUntil(start + length, true);
  }
  takeUntil(text.length, false);
  return pieces;
}

/** Keeps about `reach` characters on each side of a quote, since a source may hold millions. */
export function abridge(pieces: Piece[], reach: number): Piece[] {
  return pieces.map((piece, index) => {
    const { text, isQuote } = piece;
    const [follows, precedes] = [index > 0 || pieces.length === 1, index < pieces.length - 1];
    if (isQuote || text.length <= reach * (Number(follows) + Number(precedes))) return piece;
    const head = follows ? text.slice(0, reach).replace(/\s\S{0,30}$/, '') : '';
    const tail = precedes ? text.slice(-reach).replace(/^\S{0,30}\s/, '') : '';
    return { isQuote, text: `${head} … ${tail}` };
  });
}
