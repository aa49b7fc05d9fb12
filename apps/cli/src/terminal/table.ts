import { screenOf } from './screen.js';
import { padded, plain, truncated, widthOf } from './text.js';

type Cell = string | number | null;

const GAP = '  ';
const LEAST_LAST_COLUMN = 24;

/** Columns under their headings. Those that a terminal has no room for go on further lines, and the last is cut to fit. */
export function table<Row>(
  rows: Row[],
  columns: Record<string, (row: Row) => Cell>,
  screen = screenOf(process.stdout),
): string {
  const lines = [
    Object.keys(columns),
    ...rows.map((row) => Object.values(columns).map((cell) => plain(String(cell(row) ?? '-')))),
  ];
  const widths = Object.keys(columns).map((_, column) =>
    lines.reduce((widest, line) => Math.max(widest, widthOf(line[column] ?? '')), 0),
  );
  const places = placeColumns(widths, screen?.width ?? Infinity);
  return lines
    .map((line, index) => {
      const text = places
        .map(({ before, width }, column) => before + padded(truncated(line[column] ?? '', width), width))
        .join('')
        .replace(/ +$/gm, '');
      return screen && index === 0 ? screen.paint('dim', text) : text;
    })
    .join('\n');
}

function placeColumns(widths: number[], full: number): { before: string; width: number }[] {
  let used = 0;
  return widths.map((wanted, column) => {
    const least = column === widths.length - 1 ? Math.min(wanted, LEAST_LAST_COLUMN) : wanted;
    const breaks = column > 0 && used + GAP.length + least > full;
    const start = column === 0 ? 0 : (breaks ? 0 : used) + GAP.length;
    // An id stays whole even if it must wrap, since it is there to be copied.
    const width = column === 0 ? wanted : Math.min(wanted, full - start);
    used = start + width;
    return { before: column === 0 ? '' : breaks ? `\n${GAP}` : GAP, width };
  });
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
