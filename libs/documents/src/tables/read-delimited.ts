import type { FileReport } from '../file-report.js';
import { readHyperlink } from './addresses.js';
import { findLayout } from './delimiter.js';
import { unguardFormula } from './formula-guard.js';
import { type Cell, Sheet } from './sheet.js';
import { splitRows } from './split-rows.js';

/** Excel obeys this line and does not count it as a row. */
const SEP_LINE = /^"?sep=([\t -!#-~])"?[,;\t ]*(?:\n|$)/i;

/** CSV, TSV and their kin, or one entry a line. */
export function readDelimited(source: string, report: FileReport, isPlain = false): Sheet {
  const [line = '', declared] = SEP_LINE.exec(source) ?? [];
  // DOS programs end a file with Ctrl-Z.
  const text = source.slice(line.length, source.endsWith('\x1a') ? -1 : undefined);
  const sheet = new Sheet(report);
  splitRows(text, findLayout(text, { isPlain, declared }), (fields, number) => {
    sheet.add(
      number,
      fields.map(toCell).filter(({ text }) => text !== ''),
    );
  });
  return sheet;
}

function toCell(field: string, column: number): Cell {
  const text = field.trim();
  if (!text.startsWith('=')) return { column, text: unguardFormula(text).trim() };
  // ="007" is how a program keeps Excel from reading text as a number.
  return { column, ...(readHyperlink(text) ?? { text: text.replace(/^="([^"]*)"$/, '$1') }) };
}
