import { screenOf } from './screen.js';
import { padded, plain, truncated, widthOf } from './text.js';

type Cell = string | number | null;

const GAP = '  ';
const LEAST_LAST_COLUMN = 24;

/** Columns under their headings. On a terminal the last is cut to fit, or moved to a line of its own. */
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
  const lastWidth = widths.pop() ?? 0;
  const full = screen?.width ?? Infinity;
  const room = widths.reduce((left, width) => left - width - GAP.length, full);
  return lines
    .map((line, index) => {
      const start = widths.map((width, column) => padded(line[column] ?? '', width) + GAP).join('');
      const last = line.at(-1) ?? '';
      const text =
        room >= Math.min(lastWidth, LEAST_LAST_COLUMN)
          ? (start + truncated(last, room)).trimEnd()
          : `${start.trimEnd()}\n${GAP}${truncated(last, full - GAP.length)}`;
      return screen && index === 0 ? screen.paint('dim', text) : text;
    })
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
