import { clip, type JsonObject, LIMITS } from '#contract';
import type { ReadDocument } from './document.js';
import type { FileReport } from './file-report.js';
import { type Entry, findEntries } from './json-shapes.js';
import { parseJsonValues, tooManyRecords } from './json-values.js';
import { isRecord, RecordFields } from './record-fields.js';
import { fieldLines, oneLine } from './record-text.js';

/** Every line repeats its labels, so a small file can make a great deal of text. */
const MAX_FILE_CHARS = 4 * LIMITS.uploadBytes;
const EXAMPLE = '{"name": "Acme", "url": "acme.example", "text": "Acme makes anvils."}';

export function readJson(text: string, report: FileReport): ReadDocument[] {
  const entries = findEntries(parseJsonValues(text, report), report);
  if (entries.length > LIMITS.documentsPerUpload) throw tooManyRecords(report);

  const documents: ReadDocument[] = [];
  let chars = 0;
  for (const entry of entries) {
    const document = toDocument(entry, report, entries.length === 1);
    if (document) documents.push(document);
    else report.warn('empty, so skipped.', entry.place);
    chars += document?.text.length ?? 0;
    if (chars > MAX_FILE_CHARS) throw report.refusal('its records make too much text. Split it into several files.');
  }
  if (documents.length === 0) throw report.refusal(`it holds no records. Add some, such as ${EXAMPLE}.`);
  return documents;
}

function toDocument(entry: Entry, report: FileReport, isAlone: boolean): ReadDocument | null {
  const { place } = entry;
  const record = toRecord(entry, report);
  const fields = new RecordFields(record);
  const [name, url, body] = [fields.name(), fields.url(), fields.text()];

  const isNameWhole = (name?.value.length ?? 0) <= LIMITS.nameChars;
  const shownElsewhere = body ? [body.key, url?.key, isNameWhole ? name?.key : undefined] : [];
  const others = Object.fromEntries(Object.entries(record).filter(([key]) => !shownElsewhere.includes(key)));
  const text = textOf(body?.value ?? '', others);
  if (text === null) {
    const limit = LIMITS.documentChars.toLocaleString('en');
    throw report.refusal(`longer than ${limit} characters. Split it into several records.`, place);
  }
  if (!text) return null;

  if (!url && fields.hasUrlField()) {
    report.warn('the URL is not a web address, so it was kept only as text. Write it as https://acme.example.', place);
  }
  const title = name?.value ?? (isAlone ? report.stem : (fields.likelyName() ?? `${report.stem}, ${place}`));
  if (!name) {
    report.warn(
      `no name, so one was taken from ${isAlone ? 'the file name' : 'another field or the position'}. Add a "name" field.`,
      place,
    );
  }
  return { kind: 'record', name: clip(title, LIMITS.nameChars), url: url?.value ?? null, text };
}

function toRecord({ value, key, place }: Entry, report: FileReport): JsonObject {
  if (value === null) return {};
  if (typeof value === 'string') return { name: value };
  if (!isRecord(value)) {
    const found = Array.isArray(value) ? 'a list of values' : String(value);
    throw report.refusal(
      `found ${found} where a record should be. Write each as an object, such as ${EXAMPLE}.`,
      place,
    );
  }
  if (!key || !oneLine(key)) return value;
  const name = new RecordFields(value).name()?.value;
  if (name === key) return value;
  // In `{"Ada": {"title": "CEO"}}` the key is the name. In `{"17": {"title": "Dune"}}` it is an id.
  const isName = !name || (!/\d/.test(key) && !Object.keys(value).some((field) => /name$/i.test(field)));
  return isName ? { ...value, name: key } : { ...value, 'filed under': key };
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
