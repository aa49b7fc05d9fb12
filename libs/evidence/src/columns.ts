import type { Passage } from '#documents';
import { parseName } from '#identity';
import type { Name } from './naming.js';
import type { Span } from './sentences.js';
import { wordsOf } from './words.js';

/** What stands over the column that says what each row of a comparison is about. */
const ROW_LABELS = /^(?:features?|attributes?|criteri(?:a|on)|aspects?|metrics?|year)?$/;

/** Whether the passage is a row of a table that gives this entity a column, so that other cells may be of others. */
export function hasColumn(name: Name, { text, headings }: Passage): boolean {
  const header = headings.at(-1) ?? '';
  if (!header.includes('|')) return false;
  const [first, ...others] = cellsOf(header);
  if (!header.startsWith('|') && cellsOf(text).length !== others.length + 1) return false;
  // "Acme model" over the first column makes the whole table Acme's.
  return parseName(first?.text ?? '').key === name.key || others.some((cell) => name.occursIn(cell.text));
}

/** Every cell that the quoted words reach must hold for this entity. */
export function isInOwnColumn(name: Name, { text, headings }: Passage, { start, end }: Span): boolean {
  const [heads, cells] = [cellsOf(headings.at(-1) ?? ''), cellsOf(text)];
  // In a piece of a long row there is no telling which column a cell is in.
  if (cells.length !== heads.length) return false;
  const own = cells.filter((_, column) => name.occursIn(heads[column]?.text ?? '')).map((cell) => cell.text);
  const hasLabels = ROW_LABELS.test(wordsOf(heads[0]?.text ?? '').join(' '));
  const reached = cells.slice(hasLabels ? 1 : 0).filter((cell) => cell.end > start && cell.start < end);
  return reached.length > 0 && reached.every((cell) => own.includes(cell.text));
}

function cellsOf(row: string): (Span & { text: string })[] {
  return [...row.matchAll(/(?:\\\||[^|])+|(?<=\|)(?=\|)/g)].map(({ 0: cell, index }) => ({
    text: cell.trim(),
    start: index,
    end: index + cell.trimEnd().length,
  }));
}
