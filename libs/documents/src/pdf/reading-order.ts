import type { Fragment } from './fragments.js';

/** The fragments on one baseline of one column, from left to right. More than one make a table row. */
export interface PrintedLine {
  cells: [Fragment, ...Fragment[]];
  /** Where the widest line of its column ends, or Infinity if no line there wraps, as in a list of names. */
  margin: number;
}

const MAX_SPLITS = 3;
const COLUMN_LINES = 3;

/** A page's lines from top to bottom, and column by column. `fragments` come in the order in which they were drawn. */
export function inReadingOrder(fragments: Fragment[], splits = 0): PrintedLine[] {
  for (const gutter of splits < MAX_SPLITS ? commonEdges(fragments) : []) {
    const bands = bandsAround(fragments, gutter).map((band) => ({ band, columns: columnsOf(band, gutter) }));
    if (!bands.some(({ columns }) => columns)) continue;

    const regions: Fragment[][] = [[]];
    for (const { band, columns } of bands) {
      if (columns) regions.push(...columns, []);
      else for (const fragment of band) regions.at(-1)?.push(fragment);
    }
    return regions.flatMap((region) => inReadingOrder(region, splits + 1));
  }
  return toLines(fragments);
}

/** A column begins where many lines do. */
function commonEdges(fragments: Fragment[]): number[] {
  const counts = new Map<number, number>();
  for (const { left } of fragments) counts.set(Math.round(left), (counts.get(Math.round(left)) ?? 0) + 1);
  return [...counts]
    .filter(([, count]) => count >= COLUMN_LINES - 1)
    .sort((a, b) => b[1] - a[1])
    .slice(0, 6)
    .map(([left]) => left - 2);
}

/** Cuts the page above and below each line that crosses the gutter, as a title does. */
function bandsAround(fragments: Fragment[], gutter: number): Fragment[][] {
  const bandOf = new Map<Fragment, number>();
  let band = 0;
  for (const { cells } of toLines(fragments)) {
    const crosses = cells.some(({ left, right }) => left < gutter && right > gutter);
    for (const cell of cells) bandOf.set(cell, crosses ? band + 1 : band);
    if (crosses) band += 2;
  }
  const bands = Array.from({ length: band + 1 }, (): Fragment[] => []);
  for (const fragment of fragments) bands[bandOf.get(fragment) ?? 0]?.push(fragment);
  return bands;
}

/** A table is drawn row by row and its cells do not read on. Columns are drawn in turn, or do read on. */
function columnsOf(band: Fragment[], gutter: number): Fragment[][] | null {
  const sides = [band.filter(({ left }) => left < gutter), band.filter(({ left }) => left >= gutter)];
  const fewest = Math.min(...sides.map(({ length }) => length));
  if (fewest < COLUMN_LINES) return null;
  const switches = band.filter(({ left }, index) => left < gutter !== (band[index - 1]?.left ?? left) < gutter).length;
  const rows = toLines(band).length;
  const readsOn = (side: Fragment[]) =>
    side.filter(({ text }) => text.length > 20 && /^\p{Ll}/u.test(text)).length >= side.length / 3;
  return switches <= Math.min(fewest, rows) / 3 || sides.every(readsOn) ? sides : null;
}

function toLines(fragments: Fragment[]): PrintedLine[] {
  const wraps = fragments.some(({ text }) => /^[\p{Ll}\p{Lo}]/u.test(text));
  const margin = wraps ? fragments.reduce((most, { right }) => Math.max(most, right), 0) : Infinity;
  const lines: PrintedLine[] = [];
  for (const fragment of fragments.toSorted((a, b) => a.y - b.y)) {
    const cells = lines.at(-1)?.cells;
    if (cells && fragment.y - cells[0].y < Math.min(fragment.size, cells[0].size) / 2) cells.push(fragment);
    else lines.push({ cells: [fragment], margin });
  }
  for (const { cells } of lines) cells.sort((a, b) => a.left - b.left);
  return lines;
}
