import { clip, type Json, type JsonObject } from '#contract';
import type { FileReport } from './file-report.js';
import type { TopValue } from './json-values.js';
import { PackedList } from './packed-list.js';
import { isNameKey, isRecord, plainKey, RecordFields } from './record-fields.js';

/** A value that should be a record, and where the user will find it. */
export interface Entry {
  value: Json;
  place: string;
  /** The key it was filed under, in an object keyed by name. */
  key?: string;
}

const LIST_KEYS = new Set(
  'data records items results rows entries documents entities list features hits response companies organizations organisations'.split(
    ' ',
  ),
);

/** Finds the records in a JSON file, whatever they are wrapped in. */
export function findEntries(values: Iterable<TopValue>, report: FileReport): Entry[] | PackedList<Entry> {
  const [only, second] = values;
  if (only && !second) {
    if (Array.isArray(only.value)) return listed(only.value);
    if (isRecord(only.value)) return unwrap(only.value, report) ?? [{ value: only.value, place: 'record 1' }];
  }
  return PackedList.from(byLine(values));
}

function* byLine(values: Iterable<TopValue>): Generator<Entry> {
  for (const { value, line } of values) yield* spread([value]).map((item) => ({ value: item, place: `line ${line}` }));
}

function unwrap(object: JsonObject, report: FileReport): Entry[] | null {
  const rows = fromColumns(object);
  if (rows) return listed(rows);

  const fields = new RecordFields(object);
  const members = Object.entries(object);
  const lists = members.filter(([, value]) => isRecordList(value));
  const objects = members.filter((member): member is [string, JsonObject] => isRecord(member[1]));
  const keeping = (kept: [string, Json][], entries: Entry[]) => {
    warnOfRest(members, kept, report);
    return entries;
  };

  const isKeyed =
    objects.length > members.length / 2 && objects.length > 1 && areAlike(objects.map(([, value]) => value));
  if (isKeyed) return keeping(objects, keyed(objects));

  const isNamed = fields.name() !== undefined && members.length > 1;
  const wrapped = isNamed ? lists.filter((list) => outranksOwner(list, fields)) : lists;
  if (wrapped.length > 0) {
    return keeping(
      wrapped,
      wrapped.flatMap(([key, list]) => listed([list].flat(), wrapped.length > 1 ? key : undefined)),
    );
  }
  if (isNamed) {
    for (const [key] of lists.slice(0, 1)) {
      report.warn(`read as one record. If the entries of ${quoted(key)} are the records, save that list by itself.`);
    }
    return null;
  }

  const inner = objects.find(([key]) => LIST_KEYS.has(plainKey(key)));
  if (inner) return keeping([inner], unwrap(inner[1], report) ?? listed([inner[1]]));
  if (members.length === 1 && objects[0]) {
    const [, value] = objects[0];
    return (Object.values(value).every(isRecord) ? unwrap(value, report) : null) ?? keyed(objects);
  }
  const isEmptyList = members.some(
    ([key, value]) => LIST_KEYS.has(plainKey(key)) && Array.isArray(value) && !value.length,
  );
  return isEmptyList ? [] : null;
}

/** Tells a titled list of records from one record that lists, say, its founders. */
function outranksOwner([key, list]: [string, Json], owner: RecordFields): boolean {
  if (LIST_KEYS.has(plainKey(key))) return true;
  return !owner.url() && [list].flat().every((item) => isRecord(item) && new RecordFields(item).url());
}

/** Records share field names. The sections of one record do not. */
function areAlike(objects: JsonObject[]): boolean {
  const uses = new Map<string, number>();
  for (const key of objects.flatMap(Object.keys)) uses.set(key, (uses.get(key) ?? 0) + 1);
  const alike = objects.filter((object) => Object.keys(object).some((key) => uses.get(key) !== 1));
  return alike.length > objects.length / 2;
}

/** pandas saves a table column by column: `{"name": {"0": "Acme", "1": "Bolt"}, "city": {...}}`. */
function fromColumns(object: JsonObject): JsonObject[] | null {
  if (!Object.keys(object).some(isNameKey)) return null;
  const rows = new Map<string, JsonObject>();
  for (const [field, column] of Object.entries(object)) {
    if (typeof column !== 'object' || column === null || isRecordList(column)) return null;
    for (const [index, value] of Object.entries(column)) {
      if (!/^\d+$/.test(index)) return null;
      const row = rows.get(index) ?? (Object.create(null) as JsonObject);
      row[field] = value;
      rows.set(index, row);
    }
  }
  return [...rows.values()];
}

function isRecordList(value: Json): boolean {
  return Array.isArray(value) && value.some(isRecord);
}

/** Pages of results saved one after another make a list of lists. */
function spread(items: Json[]): Json[] {
  return items.flatMap((item) => (Array.isArray(item) && (item.length === 0 || isRecordList(item)) ? item : [item]));
}

function listed(items: Json[], key?: string): Entry[] {
  const within = key === undefined ? '' : ` of ${quoted(key)}`;
  return spread(items).map((value, index) => ({ value, place: `record ${index + 1}${within}` }));
}

function keyed(members: [string, JsonObject][]): Entry[] {
  return members.map(([key, value]) => ({ value, key, place: `record ${quoted(key)}` }));
}

function warnOfRest(members: [string, Json][], kept: [string, Json][], report: FileReport): void {
  const keptKeys = new Set(kept.map(([key]) => key));
  const rest = members.map(([key]) => key).filter((key) => !keptKeys.has(key));
  if (rest.length === 0) return;
  const more = rest.length > 5 ? ` and ${rest.length - 5} more` : '';
  report.warn(`fields outside the records were left out: ${rest.slice(0, 5).map(quoted).join(', ')}${more}.`);
}

function quoted(key: string): string {
  return JSON.stringify(clip(key, 60));
}
