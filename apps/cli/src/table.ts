import { plain } from './find/print.js';

type Cell = string | number | null;

/** Columns under their headings, padded to line up. */
export function table<Row>(rows: Row[], columns: Record<string, (row: Row) => Cell>): string {
  const lines = [
    Object.keys(columns),
    ...rows.map((row) => Object.values(columns).map((cell) => plain(String(cell(row) ?? '-')))),
  ];
  const width = (column: number) => lines.reduce((widest, line) => Math.max(widest, line[column]?.length ?? 0), 0);
  const widths = Object.keys(columns).map((_, column) => width(column));
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** One thing's fields, a line each. Those with nothing to say are left out. */
export function fields(values: Record<string, Cell | undefined>): string {
  const width = Math.max(...Object.keys(values).map(({ length }) => length));
  return Object.entries(values)
    .flatMap(([label, value]) =>
      value === null || value === undefined ? [] : `${label.padEnd(width)}  ${plain(String(value))}`,
    )
    .join('\n');
}
