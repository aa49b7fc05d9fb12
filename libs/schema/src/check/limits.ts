import type { Json, JsonObject } from '#contract';
import { listAt, objectAt } from '../keywords.js';
import { typesOf } from '../shape.js';
import { flaw, type Flaw, type Path } from './flaw.js';
import type { Part } from './walk.js';

const LARGE_ENUM = 250;

export interface Limits {
  /** Levels of objects and arrays, the root included. */
  depth: number;
  properties?: number;
  enumValues?: number;
  /** Of property names, enum values and constants together. */
  textChars?: number;
  /** Of one enum with more than 250 values. */
  largeEnumChars?: number;
  chars?: number;
  bytes?: number;
}

export function beyondLimits(schema: JsonObject, path: Path, parts: Part[], name: string, limits: Limits): Flaw[] {
  const over = (at: Path, amount: number, limit: number | undefined, unit: string, fix: string) =>
    amount > (limit ?? Infinity)
      ? [flaw('error', at, `has ${amount} ${unit} and ${name} takes ${limit ?? 0}; ${fix}`)]
      : [];
  const names = parts.flatMap(({ node }) => Object.keys(objectAt(node, 'properties')));
  const choices = parts.flatMap(({ node }) => listAt(node, 'enum'));
  const constants = parts.map(({ node }) => node.const ?? '');
  const text = JSON.stringify(schema);
  const tooDeep = parts.find(
    ({ node, depth }) => depth >= limits.depth && typesOf(node).some((type) => type === 'object' || type === 'array'),
  );
  const largeEnums = parts.filter(({ node }) => listAt(node, 'enum').length > LARGE_ENUM);
  return [
    ...(tooDeep ? over(tooDeep.path, tooDeep.depth + 1, limits.depth, 'levels of nesting', 'flatten the schema') : []),
    ...over(path, names.length, limits.properties, 'properties', 'split the schema'),
    ...over(path, choices.length, limits.enumValues, 'enum values', 'make the longest enums plain strings'),
    ...over(
      path,
      charsOf([...names, ...choices, ...constants]),
      limits.textChars,
      'characters of names and values',
      'shorten them',
    ),
    ...over(path, text.length, limits.chars, 'characters', 'shorten or split the schema'),
    ...over(path, Buffer.byteLength(text), limits.bytes, 'bytes', 'shorten or split the schema'),
    ...largeEnums.flatMap((part) =>
      over(
        [...part.path, 'enum'],
        charsOf(listAt(part.node, 'enum')),
        limits.largeEnumChars,
        'characters',
        `shorten its values, or keep to ${LARGE_ENUM}`,
      ),
    ),
  ];
}

function charsOf(values: Json[]): number {
  return values.reduce<number>(
    (sum, value) => sum + (typeof value === 'string' ? value : JSON.stringify(value)).length,
    0,
  );
}
