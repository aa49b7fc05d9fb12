import type { Json, JsonObject } from '#contract';
import { closedObject, listAt, objectAt, textAt, TYPES_OF_KEYWORD, without } from './keywords.js';
import { notesOn } from './notes.js';
import { oneShape } from './one-shape.js';
import { allowsNull, isUnion, type Member, type Shape, shapesOf } from './shape.js';

/** The part of JSON Schema that some reader understands. */
export interface Dialect {
  takes: (keyword: string) => boolean;
  /** Unset: any. */
  formats?: string[];
  nullable: 'type list' | 'anyOf' | 'flag';
  /** Whether a value may be of the type null alone. */
  standaloneNull: boolean;
  /** A closed object requires all its properties and forbids others, so a map has to be a list of entries. */
  objects: 'closed' | 'open';
  /** Whether `anyOf` may do more than add null. */
  unions: boolean;
  stringEnumsOnly: boolean;
  /** Lets required properties be null too, so that a model need not invent them. */
  allowsGaps?: boolean;
}

/** A normalised schema in a dialect. Rules that the dialect lacks move into descriptions, if it has those. */
export function rewrite(schema: JsonObject, dialect: Dialect, orNull = false): JsonObject {
  const possible = shapesOf(schema).filter(({ kind }) => kind !== 'null');
  const shapes = dialect.unions || possible.length === 0 ? possible : [oneShape(possible)];
  const enforced: string[] = [];
  const forms = shapes.flatMap((shape) => {
    const rules = rulesOf(shape, dialect);
    if (shape.source === schema) enforced.push(...Object.keys(rules));
    const notes = isUnion(schema) ? notesOn(without(shape.source, ...Object.keys(rules))) : [];
    return formsOf(shape, dialect).map((form) => described({ ...form, ...rules }, notes, dialect));
  });
  const title = dialect.takes('title') ? textAt(schema, 'title') : undefined;
  const union = unionOf(forms, orNull || allowsNull(schema), dialect);
  return described({ ...(title && { title }), ...union }, notesOn(without(schema, ...enforced)), dialect);
}

function rulesOf(shape: Shape, { takes, formats }: Dialect): JsonObject {
  const type = shape.kind === 'list' ? 'array' : shape.kind === 'scalar' && !shape.choices ? shape.type : '';
  const isKept = ([keyword, value]: [string, Json]) =>
    takes(keyword) &&
    keyword !== 'items' &&
    TYPES_OF_KEYWORD.get(keyword)?.includes(type) &&
    (keyword !== 'format' || !formats || formats.some((format) => format === value));
  return Object.fromEntries(Object.entries(shape.source).filter(isKept));
}

function unionOf(forms: JsonObject[], nullable: boolean, dialect: Dialect): JsonObject {
  const distinct = [...new Map(forms.map((form) => [JSON.stringify(form), form])).values()];
  const [first] = distinct;
  if (!first) return dialect.standaloneNull ? { type: 'null' } : unionOf([{ type: 'string' }], true, dialect);
  if (!nullable) return distinct.length === 1 ? first : { anyOf: distinct };
  if (dialect.nullable === 'flag') {
    const flagged = distinct.map((form) => ('type' in form ? { ...form, nullable: true } : form));
    return unionOf(flagged, false, dialect);
  }
  const isPlain = distinct.length === 1 && !['enum', 'items', 'properties'].some((keyword) => keyword in first);
  if (isPlain && dialect.nullable === 'type list') return { ...first, type: [first.type ?? 'string', 'null'] };
  return { anyOf: [...distinct, { type: 'null' }] };
}

function formsOf(shape: Shape, dialect: Dialect): JsonObject[] {
  const isOpen = dialect.objects === 'open';
  switch (shape.kind) {
    case 'null':
      return [];
    case 'scalar': {
      const { type, choices } = shape;
      return [choices && (type === 'string' || !dialect.stringEnumsOnly) ? { type, enum: choices } : { type }];
    }
    case 'object':
      return [objectForm(shape.members, dialect)];
    case 'map':
      return [isOpen ? { type: 'object' } : mapForm(shape.values, shape.source, dialect)];
    case 'list':
      return [listForm(shape.leading, shape.rest, dialect)];
    case 'any':
      return isOpen ? [{}] : anyForms(shape.choices);
  }
}

function objectForm(members: Member[], dialect: Dialect): JsonObject {
  const isClosed = dialect.objects === 'closed';
  const properties = members.map(({ name, schema, required }): [string, JsonObject] => {
    // A constant is no finding, and it is what tells the branches of a union apart.
    const mayBeMissing = !required || (dialect.allowsGaps === true && !isConstant(schema));
    return [name, rewrite(schema, dialect, isClosed && mayBeMissing)];
  });
  if (isClosed) return closedObject(properties);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: members.filter(({ required }) => required).map(({ name }) => name),
    ...(dialect.takes('propertyOrdering') && { propertyOrdering: members.map(({ name }) => name) }),
  };
}

function isConstant(schema: JsonObject): boolean {
  return 'const' in schema || listAt(schema, 'enum').length === 1;
}

function mapForm(values: JsonObject, source: JsonObject, dialect: Dialect): JsonObject {
  const entry = closedObject([
    ['key', { type: 'string' }],
    ['value', rewrite(values, dialect)],
  ]);
  const required = listAt(source, 'required');
  const patterns = Object.keys(objectAt(source, 'patternProperties'));
  const notes = [
    'One entry for each key.',
    ...(required.length > 0 ? [`Include the keys ${JSON.stringify(required)}.`] : []),
    ...(patterns.length > 0 ? [`Keys match ${patterns.join(' or ')}.`] : []),
  ];
  return described({ type: 'array', items: entry }, notes, dialect);
}

function listForm(leading: JsonObject[], rest: JsonObject | undefined, dialect: Dialect): JsonObject {
  if (leading.length === 0) return { type: 'array', items: rewrite(rest ?? { not: {} }, dialect) };
  const order = leading.map((schema) => textAt(schema, 'description') ?? kindsOf(schema)).join('; ');
  const items = rewrite({ anyOf: rest ? [...leading, rest] : leading }, dialect);
  return described(
    { type: 'array', items },
    [`Items in this order: ${order}${rest ? '; then any others' : ''}.`],
    dialect,
  );
}

function kindsOf(schema: JsonObject): string {
  return shapesOf(schema)
    .map((shape) => (shape.kind === 'scalar' ? shape.type : shape.kind))
    .join(' or ');
}

/** The subset has no "anything". Wrapping the JSON text keeps it apart from a string that merely looks like JSON. */
function anyForms(choices?: Json[]): JsonObject[] {
  const description = choices ? `One of ${JSON.stringify(choices)}, as JSON text.` : 'A list or object, as JSON text.';
  const wrapped = closedObject([['json', { type: 'string', description }]]);
  return choices ? [wrapped] : [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }, wrapped];
}

function described(form: JsonObject, notes: string[], dialect: Dialect): JsonObject {
  if (notes.length === 0 || !dialect.takes('description')) return form;
  return { ...form, description: [...notes, textAt(form, 'description')].filter(Boolean).join(' ') };
}
