import { clip, type TableOptions } from '#contract';
import { oneLine } from '../record-text.js';
import { findStart, isNumeric, repeats, type Start } from './header.js';
import { columnLetters, type Row, type Sheet } from './sheet.js';

export interface Column {
  index: number;
  /** Its header, or else its letters. */
  label: string;
  hasHeader: boolean;
}

/** A sheet as a header and the rows under it. */
export interface Table {
  sheet: Sheet;
  hasHeader: boolean;
  columns: Column[];
  rows: Row[];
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
    const place = `sheet "${name}", up to row ${rows.at(-1)?.number ?? 1}`;
    report.warn(`"${name}" was left out, and ${read} read. To read it instead, give its name as sheet.`, place);
  }
  return chosen.map(({ sheet, start }) => toTable(sheet, start));
}

function toTable(sheet: Sheet, { header, isKnown, top }: Start): Table {
  for (const { number } of sheet.rows.slice(0, top)) sheet.warn('above the table, so skipped.', number);
  if (header && !isKnown) sheet.warn('taken for the header. If it is an entry, add a header above it.', header.number);

  const used = new Set(header?.cells.map(({ column }) => column));
  const lastLabelled = header ? Math.max(...used) : Infinity;
  const rows = sheet.rows.slice(header ? top + 1 : top).filter((row) => {
    if (header && repeats(row, header.cells)) {
      sheet.warn('the header again, so skipped.', row.number);
      return false;
    }
    if (row === sheet.rows.at(-1) && isTotal(row)) {
      sheet.warn('a total, so skipped.', row.number);
      return false;
    }
    for (const { column } of row.cells) used.add(column);
    if (row.cells.some(({ column }) => column > lastLabelled)) {
      sheet.warn('more cells than the header has. If a value holds the separator, put it in quotes.', row.number);
    }
    return true;
  });

  const labels = new Map(header?.cells.map(({ column, text }) => [column, clip(oneLine(text), 200)]));
  const columns = [...used]
    .sort((a, b) => a - b)
    .map((index) => ({
      index,
      label: labels.get(index) ?? `Column ${columnLetters(index)}`,
      hasHeader: labels.has(index),
    }));
  return { sheet, hasHeader: header !== null, columns, rows };
}

/** A company may be called Total too, but its row has more than figures. */
function isTotal({ cells: [label, ...figures] }: Row): boolean {
  const isLabel = /^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i.test(label?.text ?? '');
  return isLabel && figures.length > 0 && figures.every(({ text }) => isNumeric(text));
}
