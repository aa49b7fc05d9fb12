import { type PassThrough, Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { columnLetters, looksLikeFormula } from '#documents';
import type { Cell } from './columns.js';
import { FIXED_PARTS, SHEET_END, SHEET_PATH, SHEET_START, STYLES } from './workbook-parts.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

/** One sheet, whose first row is its header. Text is stored in the cells, so no table of strings grows in memory. */
export function writeXlsx(rows: AsyncIterable<Cell[]>): Readable {
  const zip = new ZipFile();
  for (const [path, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(xml), path);
  const sheet = Readable.from(sheetXml(rows), { objectMode: false });
  zip.addReadStream(sheet, SHEET_PATH);
  zip.end();

  // yazl joins its streams with pipe(), which passes on neither a failure nor a reader's leaving.
  const output = zip.outputStream as PassThrough;
  sheet.on('error', (error) => output.destroy(error));
  zip.on('error', (error: Error) => output.destroy(error));
  return output.on('close', () => sheet.destroy());
}

async function* sheetXml(rows: AsyncIterable<Cell[]>): AsyncGenerator<string> {
  yield SHEET_START;
  let number = 0;
  for await (const row of rows) {
    number++;
    const cells = row.map((cell, index) => cellXml(cell, `${columnLetters(index)}${number}`, number === 1));
    yield `<row r="${number}">${cells.join('')}</row>`;
  }
  yield SHEET_END;
}

function cellXml(cell: Cell, address: string, isHeader: boolean): string {
  if (cell === null || cell === '') return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
  const isFragile = looksLikeFormula(cell) || /^-?\d/.test(cell);
  const style = isHeader ? STYLES.header : isFragile ? STYLES.staysText : STYLES.plain;
  return `<c r="${address}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
}

/** A workbook spells a character that XML forbids as `_x001B_`, so text of that very form needs its `_` spelled too. */
function escaped(text: string): string {
  return text.toWellFormed().replace(
    // eslint-disable-next-line no-control-regex
    /[&<>\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-fA-F]{4})/g,
    (sign) => ENTITIES[sign] ?? `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
