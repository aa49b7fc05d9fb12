import { PackedList } from '../packed-list.js';
import { type Cell, cellAt, columnOfLetters, type Row, type Sheet } from '../tables/sheet.js';

/** What a worksheet says about ranges of cells, such as `B2:B5`, after it has given its rows. */
export interface Ranges {
  links: { range: string; target: string }[];
  merged: string[];
}

export function columnOf(address: string): number {
  return columnOfLetters(/[a-z]+/i.exec(address)?.[0] ?? 'A');
}

export function applyRanges(sheet: Sheet, ranges: Ranges): void {
  if (ranges.links.length + ranges.merged.length > 0) sheet.rows = PackedList.from(rowsWith(sheet, ranges));
}

function* rowsWith({ rows, report }: Sheet, { links, merged }: Ranges): Generator<Row> {
  const linksAt = sweep(links);
  const mergesAt = sweep<{ range: string; source?: Cell | null }>(merged.map((range) => ({ range })));
  for (const row of rows) {
    for (const { range, target } of linksAt(row.number)) {
      const cell = cellAt(row, columnOf(range));
      if (cell) cell.link = report.storable(target);
    }
    // A merged cell is stored in its first row only, and belongs to each.
    for (const merge of mergesAt(row.number)) {
      const own = cellAt(row, columnOf(merge.range));
      if (merge.source === undefined) merge.source = own ?? null;
      else if (merge.source && !own) row.cells = [...row.cells, merge.source].sort((a, b) => a.column - b.column);
    }
    yield row;
  }
}

/** Gives the items that cover a row, in their own order. Rows must be asked for downwards, as a worksheet has them. */
function sweep<T extends { range: string }>(items: T[]): (row: number) => T[] {
  const waiting = items
    .map((item, order) => {
      const [first = 0, last = first] = item.range.match(/\d+/g)?.map(Number) ?? [];
      return { item, order, first, last };
    })
    .sort((a, b) => b.first - a.first);
  let open: typeof waiting = [];
  return (row) => {
    const reached = waiting.splice(waiting.findLastIndex(({ first }) => first > row) + 1);
    open = [...open, ...reached].filter(({ last }) => last >= row).sort((a, b) => a.order - b.order);
    return open.map(({ item }) => item);
  };
}
