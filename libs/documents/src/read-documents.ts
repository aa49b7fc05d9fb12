import { LIMITS, toStorable } from '#contract';
import { decodeFile } from './decode.js';
import type { ReadDocument } from './document.js';
import { FileReport } from './file-report.js';
import { readJson } from './read-json.js';
import { readMarkdown, readText } from './read-prose.js';

type Reader = (text: string, report: FileReport) => ReadDocument[];

const READERS = new Map<string, Reader>([
  ['.json', readJson],
  ['.jsonl', readJson],
  ['.ndjson', readJson],
  ['.txt', readText],
  ['.md', readMarkdown],
  ['.markdown', readMarkdown],
]);

export function isReadable(filename: string): boolean {
  return readerFor(filename) !== undefined;
}

/** Whether a document of this name is running text, which may be about any number of entities. */
export function isProse(filename: string): boolean {
  return isReadable(filename) && readerFor(filename) !== readJson;
}

/** Gives at least one document, or throws `UnreadableFileError`. Whatever was guessed or left out is in `warnings`. */
export function readDocuments(bytes: Uint8Array, filename: string): { documents: ReadDocument[]; warnings: string[] } {
  const report = new FileReport(toStorable(filename));
  const read = readerFor(filename);
  if (!read) throw report.refusal(`this type of file cannot be read. Use one of ${[...READERS.keys()].join(', ')}.`);
  if (bytes.length > LIMITS.uploadBytes) {
    throw report.refusal(`larger than ${LIMITS.uploadBytes / 2 ** 20} MiB. Split it into several files.`);
  }

  const text = decodeFile(bytes, report);
  if (!text.trim()) throw report.refusal('the file is empty. Add its content, or leave it out.');
  return { documents: read(text, report), warnings: report.warnings };
}

function readerFor(filename: string): Reader | undefined {
  return READERS.get(filename.slice(filename.lastIndexOf('.')).trimEnd().toLowerCase());
}
