import type { Json, JsonObject } from '#contract';
import { coerce } from './coerce.js';
import { isJsonObject } from './keywords.js';
import { allowsNull, type Member, type Shape, shapesOf } from './shape.js';
import { parseStorable } from './storable.js';
import { faultsOf } from './validate.js';

export type Conformed = { ok: true; value: Json } | { ok: false; reason: string };

/** Turns an answer to `toStrict(schema)` into a value that is valid for `schema`. Null, "not found", always passes. */
export function conform(value: Json, schema: JsonObject): Conformed {
  if (value === null) return { ok: true, value };
  const restored = restore(value, schema);
  const faults = faultsOf(restored, schema);
  return faults.length === 0 ? { ok: true, value: restored } : { ok: false, reason: faults.join('; ') };
}

/** Leaves alone whatever it cannot read, for validation to report. */
function restore(value: Json, schema: JsonObject): Json {
  if (value === null) return null;
  const shapes = shapesOf(schema).filter(({ kind }) => kind !== 'null');
  const written = shapes.filter((shape) => isWrittenAs(value, shape));
  const readings = (written.length > 0 ? written : shapes)
    .map((shape) => ({ shape, reading: restoreAs(value, shape) }))
    .filter(({ shape, reading }) => shape.kind !== 'scalar' || isWrittenAs(reading, shape));
  const best =
    readings.length > 1 ? readings.find(({ shape, reading }) => faultsOf(reading, shape.source).length === 0) : null;
  return (best ?? readings[0])?.reading ?? value;
}

function isWrittenAs(value: Json, shape: Shape): boolean {
  switch (shape.kind) {
    case 'null':
      return value === null;
    case 'scalar':
      if (shape.choices) return shape.choices.includes(value);
      return shape.type === 'integer' ? Number.isInteger(value) : typeof value === shape.type;
    case 'object':
      return hasExactly(
        value,
        shape.members.map(({ name }) => name),
      );
    case 'map':
      return entriesOf(value) !== undefined;
    case 'list':
      return Array.isArray(value);
    case 'any':
      return typeof value !== 'object' || hasExactly(value, ['json']);
  }
}

function restoreAs(value: Json, shape: Shape): Json {
  switch (shape.kind) {
    case 'null':
      return value;
    case 'scalar':
      return coerce(value, shape.type, shape.choices);
    case 'object':
      return isJsonObject(value) ? restoreObject(value, shape.members) : value;
    case 'map': {
      const entries = isJsonObject(value) ? Object.entries(value) : entriesOf(value);
      return entries ? Object.fromEntries(entries.map(([key, item]) => [key, restore(item, shape.values)])) : value;
    }
    case 'list':
      if (!Array.isArray(value)) return value;
      return value.map((item, index) => restore(item, shape.leading[index] ?? shape.rest ?? {}));
    case 'any':
      if (!hasExactly(value, ['json']) || typeof value.json !== 'string') return value;
      return parseStorable(value.json) ?? value.json;
  }
}

function restoreObject(value: JsonObject, members: Member[]): JsonObject {
  const unread = new Map(Object.entries(value));
  const entries: [string, Json][] = [];
  for (const { name, schema, required } of members) {
    const item = unread.get(name);
    unread.delete(name);
    const isLeftOut = item === undefined || (item === null && !required && !allowsNull(schema));
    if (!isLeftOut) entries.push([name, restore(item, schema)]);
  }
  return Object.fromEntries([...entries, ...unread]);
}

/** A key given twice makes the list no map: choosing one of its values would be a guess. */
function entriesOf(value: Json): [string, Json][] | undefined {
  if (!Array.isArray(value)) return undefined;
  const entries = new Map<string, Json>();
  for (const entry of value) {
    if (!hasExactly(entry, ['key', 'value']) || typeof entry.key !== 'string' || entries.has(entry.key))
      return undefined;
    entries.set(entry.key, entry.value ?? null);
  }
  return [...entries];
}

function hasExactly(value: Json, names: string[]): value is JsonObject {
  if (!isJsonObject(value)) return false;
  return Object.keys(value).length === names.length && names.every((name) => Object.hasOwn(value, name));
}
