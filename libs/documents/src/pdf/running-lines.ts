import type { Fragment } from './fragments.js';

export interface Sheet {
  height: number;
  fragments: Fragment[];
}

/** The share of a page's height, at its top and its bottom, in which running lines stand. */
const MARGIN = 0.1;
const PAGE_NUMBER = /^(?:page |- )?\d{1,4}(?: (?:of|\/) \d{1,4}| -)?$/i;

/** Each page's fragments without its number, and without the headers and footers that an earlier page has shown. */
export function withoutRunningLines(sheets: Sheet[]): Fragment[][] {
  const keyed = sheets.map(({ height, fragments }, index) => {
    const top = fragments.reduce((least, { y }) => Math.min(least, y), Infinity);
    const bottom = fragments.reduce((most, { y }) => Math.max(most, y), 0);
    const edge = fragments.filter(
      ({ y }) => (y < top + 2 && y < height * MARGIN) || (y > bottom - 2 && y > height * (1 - MARGIN)),
    );
    // Only a page's own number may differ between two printings of one line.
    const keyOf = ({ text, y }: Fragment) =>
      `${Math.round(y)} ${text.replace(/\d{1,4}/, (number) => (PAGE_NUMBER.test(text) || Number(number) === index + 1 ? '#' : number))}`;
    return new Map(edge.map((fragment) => [fragment, { key: keyOf(fragment), isRow: edge.length > 2 }]));
  });
  const counts = new Map<string, number>();
  for (const { key } of keyed.flatMap((keys) => [...keys.values()])) counts.set(key, (counts.get(key) ?? 0) + 1);

  const shown = new Set<string>();
  return sheets.map(({ fragments }, index) =>
    fragments.filter((fragment) => {
      const { key = '', isRow = true } = keyed[index]?.get(fragment) ?? {};
      if (isRow || (counts.get(key) ?? 0) < Math.max(2, sheets.length / 2)) return true;
      const isFirst = !shown.has(key);
      shown.add(key);
      return isFirst && !PAGE_NUMBER.test(fragment.text);
    }),
  );
}
