import { LIMITS, type TableOptions } from '#contract';
import { findKeyColumns, keysOf } from '../tables/key-columns.js';
import { cellAt, type Sheet } from '../tables/sheet.js';
import { toTables } from '../tables/table.js';
import { type Entry, readLine } from './entry.js';

/** A list is one sheet: the next may well hold the very entities that this one leaves out. */
export function tableEntries(sheets: Sheet[], options: TableOptions): Entry[] {
  const [table] = toTables(sheets, options, 1);
  if (!table?.rowCount) return [];
  const { sheet } = table;
  // An export with many fields is wider than the limit, and has its names and URLs first.
  if (sheet.tooWideAt !== undefined) {
    sheet.report.warn(`only the first ${LIMITS.tableColumns.toLocaleString('en')} columns were looked at.`);
  }
  const columns = findKeyColumns(table, options);
  if (columns.doubt) throw sheet.report.refusal(`${columns.doubt}. Give name_column, as a header or a number from 1.`);
  const isLines = !table.hasHeader && table.columns.length === 1;

  return Array.from(table.rows, (row) => {
    const warn = (message: string) => sheet.warn(message, row.number);
    const [{ text, link } = { text: '' }] = row.cells;
    if (/[,;\t].*\n/.test(cellAt(row, columns.name[0]?.index)?.text.slice(0, LIMITS.nameChars) ?? '')) {
      warn('the name runs over several lines. If those are rows of their own, remove the quote before it.');
    }
    return { ...(isLines && !link ? readLine(text) : keysOf(row, columns)), warn };
  });
}
