import type { TableOptions } from '#contract';
import { plainKey } from '../record-fields.js';
import { isAddress } from './addresses.js';
import { isKnownLabel } from './labels.js';
import { type Cell, cellAt, firstRows, HEADER_ROWS, type Row, type Sheet, usualWidth } from './sheet.js';

export interface Start {
  /** Null if the table has none. */
  header: Row | null;
  /** The header has a usual label, or one that the user gave. Otherwise it is a guess. */
  isKnown: boolean;
  /** The index of the table's first row, header or not. Those before it are titles and notes. */
  top: number;
}

export function isNumeric(text: string): boolean {
  return /\d/.test(text) && !/\p{L}/u.test(text);
}

export function isSameLabel(text: string, asked: string): boolean {
  return plainKey(asked) ? plainKey(text) === plainKey(asked) : text === asked.trim();
}

export function findStart({ rows }: Sheet, { name_column, url_column }: TableOptions): Start {
  const sample = firstRows(rows);
  const width = usualWidth(sample.map(({ cells }) => cells.length));
  const asked = [name_column, url_column].filter((label) => label !== undefined);

  const scores = sample.slice(0, HEADER_ROWS).map((_, index) => headerScore(sample, index, asked));
  const best = Math.max(0, ...scores);
  const known = scores.indexOf(best);
  if (best > 0) return { header: sample[known] ?? null, isKnown: true, top: known };

  const isFull = ({ cells }: Row) => cells.length >= Math.min(width, Math.max(2, width / 2));
  const top = Math.max(0, sample.slice(0, HEADER_ROWS).findIndex(isFull));
  const [first, ...below] = sample.slice(top);
  if (!first) return { header: null, isKnown: false, top };
  // Someone who counts columns has no header to name them by.
  if (differsFrom(first, below) ?? (width > 1 && asked.length === 0)) return { header: first, isKnown: false, top };
  // With no header to go by, a short row at the top may as well be an entry that lacks something.
  const isSetApart = first.number > (sample[top - 1]?.number ?? 0) + 1;
  return { header: null, isKnown: false, top: isSetApart ? top : 0 };
}

/** Zero for a row that is no header. Otherwise more for more labels, and then for more cells. */
function headerScore(rows: Row[], index: number, asked: string[]): number {
  const cells = rows[index]?.cells ?? [];
  if (cells.some(({ text }) => isAddress(text))) return 0;
  // A number is a column's position, and would be found in any row that holds it.
  const isAsked = ({ text }: Cell) => asked.some((label) => !/^\d{1,3}$/.test(label) && isSameLabel(text, label));
  const labels = cells.filter((cell) => isAsked(cell) || isKnownLabel(cell.text));
  const [above, below] = [rows.slice(0, index), rows.slice(index + 1)];
  if (labels.length === 0) return 0;

  // One label alone may be a value, as "Company" is in a column of kinds, or the title of a wider table.
  if (labels.length === 1) {
    const [{ column, text }] = labels as [Cell];
    const isNarrower = (row: Row) => row.cells.length < cells.length;
    const isUnderTitle = above.every(isNarrower) || (cells.length === 1 && index <= 2 && /name|url/i.test(text));
    const isValue = below.some((row) => cellAt(row, column)?.text === text && !repeats(row, cells));
    const isTitle = cells.length === 1 && below.length > 0 && below.every((row) => row.cells.length > 1);
    if (!isUnderTitle || isValue || isTitle) return 0;
  }
  return labels.length + labels.filter(isAsked).length + cells.length / (cells.length + 1);
}

export function repeats({ cells }: Row, header: Cell[]): boolean {
  return cells.length === header.length && cells.every(({ text }, index) => text === header[index]?.text);
}

/** Whether a row has words where those below have addresses or numbers. Undefined if nothing tells. */
function differsFrom({ cells }: Row, below: Row[]): boolean | undefined {
  if (cells.some(({ text, link }) => link !== undefined || isAddress(text))) return false;
  const under = (isKind: (text: string) => boolean) =>
    cells.filter(({ column }) => {
      const values = below.flatMap((row) => cellAt(row, column)?.text ?? []);
      return values.filter(isKind).length > values.length * 0.8;
    });
  // In a single column, a name may well stand above addresses.
  if (cells.length === 1) return false;
  if (under(isAddress).some(({ text }) => !/^(?:n\/?a|none|\W+)$/i.test(text))) return true;
  const numeric = under(isNumeric);
  return numeric.length > 0 ? numeric.some(({ text }) => !isNumeric(text)) : undefined;
}
