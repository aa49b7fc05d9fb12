import { type Json, type JsonObject, type TableOptions } from '#contract';
import type { FileReport } from '../file-report.js';
import { findEntries } from '../json-shapes.js';
import { parseJsonValues } from '../json-values.js';
import { toRecord } from '../read-json.js';
import { isRecord, RecordFields } from '../record-fields.js';
import { addressIn } from '../tables/addresses.js';
import { isSameLabel } from '../tables/header.js';
import { listed } from '../tables/key-columns.js';
import { type Entry, readLine } from './entry.js';

export function jsonEntries(text: string, report: FileReport, options: TableOptions): Entry[] {
  const values = [...parseJsonValues(text, report)].map(({ value, line }) => ({ value: matchesIn(value), line }));
  const found = [...findEntries(values, report)].map((entry) => ({ ...entry, record: toRecord(entry, report) }));
  const keys = [...new Set(found.flatMap(({ record }) => Object.keys(record)))];
  const seen = listed(keys.map((label) => ({ label })));
  for (const option of ['name_column', 'url_column'] as const) {
    const asked = options[option];
    if (asked === undefined || found.length === 0 || keys.some((key) => isSameLabel(key, asked))) continue;
    throw report.refusal(`no field is called ${listed([{ label: asked }])}. Give ${option} one of ${seen}.`);
  }

  const entries = found.map(({ value, key, record, place }) => {
    const [, unit, number] = /^(line|record) (\d+)$/.exec(place) ?? [];
    const warn = (message: string) =>
      unit ? report.warnOfEach(message, unit, Number(number)) : report.warn(message, place);
    return { ...(typeof value === 'string' && !key ? readLine(value.trim()) : keysOf(record, options)), warn };
  });
  if (keys.length === 0 || entries.some(({ name, url }) => name || url)) return entries;
  throw report.refusal(`it is not clear which of ${seen} holds the names. Give name_column.`);
}

/** A run's result lists its matches twice, and its other candidates too. */
function matchesIn(value: Json): Json {
  return isRecord(value) && Array.isArray(value.matched_candidates) ? value.matched_candidates : value;
}

function keysOf(record: JsonObject, { name_column, url_column }: TableOptions): Omit<Entry, 'warn'> {
  const field = (asked: string) => Object.entries(record).find(([key]) => isSameLabel(key, asked))?.[1] ?? null;
  const names = new RecordFields(name_column === undefined ? record : { name: field(name_column) });
  const given = field(url_column ?? 'url');
  const written = typeof given === 'string' ? given.trim() : '';
  const urls = new RecordFields(url_column === undefined ? record : { url: given });
  return { name: names.name()?.value ?? '', url: addressIn(written) ?? urls.url()?.value ?? null, written };
}
