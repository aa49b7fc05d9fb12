import { type TableOptions, toStorable } from '#contract';
import { asBuffer, decodeFile, decodePage } from './decode.js';
import type { ReadDocument, ReadFile } from './document.js';
import { FileReport } from './file-report.js';
import { readHtml, savedFrom } from './html/read-html.js';
import { readPdf } from './pdf/read-pdf.js';
import { readJson } from './read-json.js';
import { asProse, readMarkdown, readText } from './read-prose.js';
import { checkSpreadsheet } from './tables/read-sheets.js';
import { readTable } from './tables/read-table.js';

type Reader = (bytes: Buffer, report: FileReport, options: TableOptions) => ReadDocument[] | Promise<ReadDocument[]>;

const EMPTY = 'the file is empty. Add its content, or leave it out.';

const json = decoded(readJson);
const markdown = decoded(readMarkdown);

const READERS = new Map<string, Reader>([
  ['.json', json],
  ['.jsonl', json],
  ['.ndjson', json],
  ['.csv', readTable],
  ['.tsv', readTable],
  ['.xlsx', readTable],
  ['.xlsm', readTable],
  ['.txt', decoded(readText)],
  ['.md', markdown],
  ['.markdown', markdown],
  ['.html', html],
  ['.htm', html],
  ['.xhtml', html],
  ['.pdf', pdf],
]);

export function isReadable(filename: string): boolean {
  return readerFor(filename) !== undefined;
}

/** Whether a document of this name is running text, which may be about any number of entities. */
export function isProse(filename: string): boolean {
  const reader = readerFor(filename);
  return reader !== undefined && reader !== json && reader !== readTable;
}

/** Gives at least one document, or throws `UnreadableFileError`. */
export async function readDocuments(data: Uint8Array, filename: string, options: TableOptions = {}): Promise<ReadFile> {
  const report = new FileReport(toStorable(filename));
  const bytes = asBuffer(data);
  checkSpreadsheet(bytes, report);
  const read = readerFor(filename);
  if (!read) throw report.refusal(`this type of file cannot be read. Use one of ${[...READERS.keys()].join(', ')}.`);
  report.checkSize(bytes);
  return { documents: await read(bytes, report, options), warnings: report.warnings };
}

function readerFor(filename: string): Reader | undefined {
  return READERS.get(filename.slice(filename.lastIndexOf('.')).trimEnd().toLowerCase());
}

function decoded(read: (text: string, report: FileReport) => ReadDocument[]): Reader {
  return (bytes, report) => {
    const text = decodeFile(bytes, report);
    if (!text.trim()) throw report.refusal(EMPTY);
    return read(text, report);
  };
}

function html(bytes: Uint8Array, report: FileReport): ReadDocument[] {
  const source = decodePage(bytes, '', report);
  if (!source.trim()) throw report.refusal(EMPTY);
  const origin = savedFrom(source);
  const { title, text, canonical } = readHtml(source, origin ?? undefined, report);
  if (!text)
    throw report.refusal('the page has no text. If scripts draw it, save it from a browser once it has loaded.');
  return asProse({ title, text, url: canonical ?? origin }, report);
}

async function pdf(bytes: Uint8Array, report: FileReport): Promise<ReadDocument[]> {
  const { title, text } = await readPdf(bytes, report);
  return asProse({ title, text, url: null }, report);
}
