import type { TableOptions } from '#contract';
import { decodeFile } from '../decode.js';
import type { FileReport } from '../file-report.js';
import { withoutFence } from '../json-values.js';
import { readWorkbook } from '../xlsx/read-workbook.js';
import { readDelimited } from './read-delimited.js';
import type { Sheet } from './sheet.js';

const SAVE_AS = 'Save it as .xlsx or CSV.';

const OTHER_SPREADSHEETS = /\.(?:xls|xlsb|ods|fods|numbers)\s*$/i;
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

/** Refuses a spreadsheet that cannot be read, by its name or by its content. */
export function checkSpreadsheet(bytes: Buffer, report: FileReport): void {
  const extension = OTHER_SPREADSHEETS.exec(report.filename)?.[0];
  const isCompound = bytes.toString('latin1', 0, 4) === COMPOUND_FILE;
  if (isCompound && bytes.includes('EncryptedPackage', 0, 'utf16le')) {
    throw report.refusal('it is protected by a password. Save a copy without one.');
  }
  if (extension) throw report.refusal(`${extension.toLowerCase()} spreadsheets cannot be read. ${SAVE_AS}`);
  if (isCompound && bytes.includes('Workbook', 0, 'utf16le')) {
    throw report.refusal(`this is an .xls spreadsheet, which cannot be read. ${SAVE_AS}`);
  }
}

export function isZip(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** The content decides between a workbook and text, since people change a file's extension to convert it. */
export async function readSheets(bytes: Buffer, report: FileReport, { sheet }: TableOptions): Promise<Sheet[]> {
  return isZip(bytes) ? readWorkbook(bytes, report, sheet) : [textSheet(decodeFile(bytes, report), report)];
}

export function textSheet(text: string, report: FileReport): Sheet {
  if (/^\s*<(?:!doctype|\?xml|html|table)/i.test(text)) {
    throw report.refusal('this is HTML or XML, not a table. Open it in a spreadsheet program and save it as CSV.');
  }
  return readDelimited(withoutFence(text), report, /\.(?:txt|text|md|lst|list)\s*$/i.test(report.filename));
}
