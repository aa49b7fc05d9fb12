import type { JsonObject } from '#contract';
import { branchesOf, CONSTRAINTS, textAt } from './keywords.js';
import { isUnion } from './shape.js';
import { isCheckedFormat } from './validate.js';

const UNENFORCED = new Set([
  ...CONSTRAINTS,
  ...['examples', 'allOf', 'contains', 'propertyNames', 'dependentSchemas', 'not', 'if', 'then', 'else'],
]);

const FORMAT_HINTS = new Map([
  ['date', 'Write it as YYYY-MM-DD.'],
  ['date-time', 'Write it as YYYY-MM-DDThh:mm:ssZ.'],
  ['time', 'Write it as hh:mm:ssZ.'],
  ['duration', 'Write it as an ISO 8601 duration, such as P3DT4H.'],
  ['uri', 'Write it as an absolute URL.'],
]);

/**
 * A schema's description, followed by the rules that its strict form leaves out.
 * `default` is never among them: a model that found nothing would offer it as a finding.
 */
export function notesOn(schema: JsonObject): string[] {
  const rules = Object.entries(schema).filter(([keyword, value]) => {
    if (keyword === 'anyOf' || keyword === 'oneOf') return branchesOf(schema).length > 0 && !isUnion(schema);
    // Zod puts the safe range on every integer and a long pattern on every format, which would only cost tokens.
    if (typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER) return false;
    if (keyword === 'pattern' && isCheckedFormat(schema.format)) return typeof value === 'string' && value.length < 60;
    return UNENFORCED.has(keyword);
  });
  return [
    textAt(schema, 'description'),
    rules.length > 0 ? `(${rules.map(([keyword, value]) => `${keyword}: ${JSON.stringify(value)}`).join(', ')})` : '',
    FORMAT_HINTS.get(textAt(schema, 'format') ?? ''),
  ].filter((note): note is string => Boolean(note));
}
