/** The word that `written` misses by case, or by one letter added, dropped, changed or swapped with the next. */
export function misspelt(written: string, words: Iterable<string>): string | undefined {
  const known = [...words];
  if (known.includes(written)) return undefined;
  return known.find((word) => isOneSlipApart(written.toLowerCase(), word.toLowerCase()));
}

function isOneSlipApart(a: string, b: string): boolean {
  if (a === b) return true;
  let at = 0;
  while (a[at] === b[at]) at++;
  const endsAlike = (skipA: number, skipB: number) => a.slice(at + skipA) === b.slice(at + skipB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && endsAlike(2, 2);
  return isSwap || endsAlike(1, 1) || endsAlike(1, 0) || endsAlike(0, 1);
}
