import { clip, type TableOptions } from '#contract';
import { oneLine } from '../record-text.js';
import { findStart, isNumeric, repeats, type Start } from './header.js';
import { type Cell, columnLetters, firstRows, type Row, SAMPLE_ROWS, type Sheet } from './sheet.js';

export interface Column {
  index: number;
  /** Its header, or else its letters. */
  label: string;
  hasHeader: boolean;
  /** Its first cells under the header, however far down they are. */
  sample: Cell[];
}

/** A sheet as a header and the rows under it. */
export interface Table {
  sheet: Sheet;
  hasHeader: boolean;
  columns: Column[];
  rows: Iterable<Row>;
  rowCount: number;
}

/**
 * The sheets to read, as tables: those with a known header or, failing that, the longest. The others are likely to be
 * notes or sums.
 */
export function toTables(sheets: Sheet[], options: TableOptions, most = Infinity): Table[] {
  const filled = sheets.filter(({ rows }) => rows.length > 0);
  const starts = filled.map((sheet) => ({ sheet, start: findStart(sheet, options) }));
  const known = starts.filter(({ sheet, start }) => start.isKnown && sheet.rows.length > start.top + 1);
  const longest = starts.toSorted((a, b) => b.sheet.rows.length - a.sheet.rows.length).slice(0, 1);
  const chosen = known.length > 0 ? known.slice(0, most) : longest;

  for (const { report, name = '', rows } of filled.filter((sheet) => !chosen.some((other) => other.sheet === sheet))) {
    const read = chosen.map(({ sheet }) => `"${sheet.name ?? ''}"`).join(', ');
    const place = `sheet "${name}", up to row ${rows.last?.number ?? 1}`;
    report.warn(`"${name}" was left out, and ${read} read. To read it instead, give its name as sheet.`, place);
  }
  return chosen.map(({ sheet, start }) => toTable(sheet, start));
}

function toTable(sheet: Sheet, { header, isKnown, top }: Start): Table {
  for (const { number } of firstRows(sheet.rows).slice(0, top)) sheet.warn('above the table, so skipped.', number);
  if (header && !isKnown) sheet.warn('taken for the header. If it is an entry, add a header above it.', header.number);

  const rowsUnder = (warn?: Sheet['warn']) => entryRows(sheet, header, header ? top + 1 : top, warn);
  const samples = new Map(header?.cells.map(({ column }): [number, Cell[]] => [column, []]));
  const lastLabelled = header ? Math.max(...samples.keys()) : Infinity;
  let rowCount = 0;
  for (const { number, cells } of rowsUnder(sheet.warn.bind(sheet))) {
    rowCount++;
    for (const cell of cells) {
      const sample = samples.get(cell.column);
      if (!sample) samples.set(cell.column, [cell]);
      else if (sample.length < SAMPLE_ROWS) sample.push(cell);
    }
    if (cells.some(({ column }) => column > lastLabelled)) {
      sheet.warn('more cells than the header has. If a value holds the separator, put it in quotes.', number);
    }
  }

  const labels = new Map(header?.cells.map(({ column, text }) => [column, clip(oneLine(text), 200)]));
  const columns = [...samples]
    .sort(([a], [b]) => a - b)
    .map(([index, sample]) => ({
      index,
      label: labels.get(index) ?? `Column ${columnLetters(index)}`,
      hasHeader: labels.has(index),
      sample,
    }));
  return { sheet, hasHeader: header !== null, columns, rows: { [Symbol.iterator]: () => rowsUnder() }, rowCount };
}

/** The rows from index `first` on that are entries. */
function* entryRows({ rows }: Sheet, header: Row | null, first: number, warn?: Sheet['warn']): Generator<Row> {
  let seen = 0;
  for (const row of rows) {
    if (seen++ < first) continue;
    if (header && repeats(row, header.cells)) warn?.('the header again, so skipped.', row.number);
    else if (seen === rows.length && isTotal(row)) warn?.('a total, so skipped.', row.number);
    else yield row;
  }
}

/** A company may be called Total too, but its row has more than figures. */
function isTotal({ cells: [label, ...figures] }: Row): boolean {
  const isLabel = /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i.test(label?.text ?? '');
  return isLabel && figures.length > 0 && figures.every(({ text }) => isNumeric(text));
}
