import { clip, type JsonObject, LIMITS } from '#contract';
import type { ReadDocument } from './document.js';
import type { FileReport } from './file-report.js';
import { PackedList } from './packed-list.js';
import { type KeyedValue, RecordFields } from './record-fields.js';
import { fieldLines } from './record-text.js';

/** Every line repeats its labels, so a small file can make a great deal of text. */
const MAX_FILE_CHARS = LIMITS.uploadTextChars;

/** A JSON record or a table's row, once it is known which entity it is about. */
export interface NamedRecord {
  record: JsonObject;
  place: string;
  name: KeyedValue;
  url: KeyedValue | undefined;
  /** Called unless the record turns out to be empty. */
  onKept?: () => void;
}

export function recordDocuments(records: Iterable<NamedRecord>, report: FileReport): PackedList<ReadDocument> {
  const documents = new PackedList<ReadDocument>();
  let chars = 0;
  for (const { record, place, name, url, onKept } of records) {
    const body = new RecordFields(record).text();
    const isNameWhole = name.value.length <= LIMITS.nameChars;
    const shownElsewhere = body ? [body.key, url?.key, isNameWhole ? name.key : undefined] : [];
    const others = Object.fromEntries(Object.entries(record).filter(([key]) => !shownElsewhere.includes(key)));
    const text = textOf(body?.value ?? '', others);
    if (text === null) {
      const limit = LIMITS.documentChars.toLocaleString('en');
      throw report.refusal(`longer than ${limit} characters. Split it into several records.`, place);
    }
    if (!text) {
      report.warn('empty, so skipped.', place);
      continue;
    }
    onKept?.();
    documents.push({ kind: 'record', name: clip(name.value, LIMITS.nameChars), url: url?.value ?? null, text });
    chars += text.length;
    if (chars > MAX_FILE_CHARS) throw report.refusal('its records make too much text. Split it into several files.');
  }
  return documents;
}

/** Null as soon as the text passes the limit. */
function textOf(body: string, fields: JsonObject): string | null {
  const lines: string[] = [];
  let chars = body.length;
  for (const line of fieldLines(fields, '')) {
    chars += line.length + 1;
    if (chars > LIMITS.documentChars) return null;
    lines.push(line);
  }
  // The fields go first, or they would fall under the body's last heading.
  const text = [lines.join('\n'), body].filter(Boolean).join('\n\n');
  return text.length > LIMITS.documentChars ? null : text;
}
