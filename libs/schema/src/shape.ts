import type { Json, JsonObject } from '#contract';
import { branchesOf, isJsonObject, listAt, namedIn, objectAt, schemasAt } from './keywords.js';

export interface Member {
  name: string;
  schema: JsonObject;
  required: boolean;
}

/**
 * One of the forms a value may take. Writing a strict schema and reading its answer both start from these,
 * so the two cannot disagree. `source` is the schema, or the branch of a union, that allows the form.
 */
export type Shape = { source: JsonObject } & (
  | { kind: 'null' }
  | { kind: 'scalar'; type: string; choices?: Json[] }
  | { kind: 'object'; members: Member[] }
  | { kind: 'map'; values: JsonObject }
  | { kind: 'list'; leading: JsonObject[]; rest?: JsonObject }
  | { kind: 'any'; choices?: Json[] }
);

const STRUCTURE = ['properties', 'items', 'prefixItems', 'enum', 'const'];

const IMPLIED_TYPES: [string, string[]][] = [
  ['object', ['properties', 'additionalProperties', 'patternProperties']],
  ['array', ['items', 'prefixItems']],
  ['string', ['format', 'pattern', 'minLength', 'maxLength']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
];

export function shapesOf(schema: JsonObject): Shape[] {
  if (schema.not === true || JSON.stringify(schema.not) === '{}') return [];
  if (isUnion(schema)) {
    const inherited: JsonObject = schema.type === undefined ? {} : { type: schema.type };
    return branchesOf(schema).flatMap((branch) => shapesOf({ ...inherited, ...branch }));
  }
  if (schema.const !== undefined) return choiceShapes([schema.const], schema);
  if (schema.enum !== undefined) return choiceShapes(listAt(schema, 'enum'), schema);
  const types = typesOf(schema);
  return types.length > 0 ? types.map((type) => shapeOf(type, schema)) : [{ kind: 'any', source: schema }];
}

/** Beside a structure of the schema's own, `anyOf` only narrows that structure. */
export function isUnion(schema: JsonObject): boolean {
  return branchesOf(schema).length > 0 && !STRUCTURE.some((keyword) => keyword in schema);
}

export function allowsNull(schema: JsonObject): boolean {
  return shapesOf(schema).some((shape) => shape.kind === 'null' || (shape.kind === 'any' && !shape.choices));
}

export function typesOf(schema: JsonObject): string[] {
  if (schema.type !== undefined) return [schema.type].flat().filter((type) => typeof type === 'string');
  return IMPLIED_TYPES.filter(([, keywords]) => keywords.some((keyword) => keyword in schema)).map(([type]) => type);
}

function shapeOf(type: string, source: JsonObject): Shape {
  if (type === 'null') return { kind: 'null', source };
  if (type === 'object') return objectShape(source);
  if (type !== 'array') return { kind: 'scalar', type, source };
  const leading = listAt(source, 'prefixItems').filter(isJsonObject);
  const isClosed = source.items === false || (leading.length > 0 && source.items === undefined);
  return { kind: 'list', leading, rest: isClosed ? undefined : objectAt(source, 'items'), source };
}

function objectShape(source: JsonObject): Shape {
  const others = schemasAt(source, 'patternProperties').map(([, schema]) => schema);
  if (isJsonObject(source.additionalProperties)) others.push(source.additionalProperties);
  const values = others.length > 1 ? { anyOf: others } : (others[0] ?? {});

  const named = namedIn(source);
  const isOpen = others.length > 0 || source.additionalProperties !== false;
  if (named.size === 0 && isOpen) return { kind: 'map', values, source };

  const required = new Set(listAt(source, 'required').filter((name) => typeof name === 'string'));
  for (const name of required) if (!named.has(name)) named.set(name, {});
  const members = [...named].map(([name, schema]) => ({ name, schema, required: required.has(name) }));
  return { kind: 'object', members, source };
}

function choiceShapes(values: Json[], source: JsonObject): Shape[] {
  const shapes: Shape[] = [];
  for (const type of ['string', 'number', 'boolean']) {
    const choices = [...new Set(values.filter((value) => typeof value === type))];
    if (choices.length > 0) shapes.push({ kind: 'scalar', type, choices, source });
  }
  const structured = values.filter((value) => typeof value === 'object' && value !== null);
  if (structured.length > 0) shapes.push({ kind: 'any', choices: structured, source });
  if (values.includes(null) && [source.type ?? 'null'].flat().includes('null')) shapes.push({ kind: 'null', source });
  return shapes;
}
