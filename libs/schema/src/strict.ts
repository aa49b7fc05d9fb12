import type { Json, JsonObject } from '#contract';
import { closedObject, listAt, objectAt, textAt } from './keywords.js';
import { notesOn } from './notes.js';
import { allowsNull, isUnion, type Shape, shapesOf } from './shape.js';

/**
 * A field's schema as a nullable one that strict structured output accepts. `conform` reads its answers.
 * Only types and enums are enforced: servers differ on the rest, and a forced bound makes a model bend a true value.
 */
export function toStrict(schema: JsonObject): JsonObject {
  return strictForm(schema, true);
}

function strictForm(schema: JsonObject, orNull = false): JsonObject {
  const forms = shapesOf(schema).flatMap((shape) =>
    formsOf(shape).map((form) => (isUnion(schema) ? described(form, notesOn(shape.source)) : form)),
  );
  return described(unionOf(forms, orNull || allowsNull(schema)), notesOn(schema));
}

function unionOf(forms: JsonObject[], nullable: boolean): JsonObject {
  const distinct = [...new Map(forms.map((form) => [JSON.stringify(form), form])).values()];
  const [first] = distinct;
  if (!first) return { type: 'null' };
  if (distinct.length === 1 && !nullable) return first;
  const isPlain = !['enum', 'items', 'properties'].some((keyword) => keyword in first);
  if (distinct.length === 1 && isPlain) return { ...first, type: [first.type ?? 'string', 'null'] };
  return { anyOf: nullable ? [...distinct, { type: 'null' }] : distinct };
}

function formsOf(shape: Shape): JsonObject[] {
  switch (shape.kind) {
    case 'null':
      return [];
    case 'scalar':
      return [shape.choices ? { type: shape.type, enum: shape.choices } : { type: shape.type }];
    case 'object':
      return [closedObject(shape.members.map(({ name, schema, required }) => [name, strictForm(schema, !required)]))];
    case 'map':
      return [mapForm(shape.values, shape.source)];
    case 'list':
      return [listForm(shape.leading, shape.rest)];
    case 'any':
      return anyForms(shape.choices);
  }
}

function mapForm(values: JsonObject, source: JsonObject): JsonObject {
  const entry = closedObject([
    ['key', { type: 'string' }],
    ['value', strictForm(values)],
  ]);
  const required = listAt(source, 'required');
  const patterns = Object.keys(objectAt(source, 'patternProperties'));
  return described({ type: 'array', items: entry }, [
    'One entry for each key.',
    ...(required.length > 0 ? [`Include the keys ${JSON.stringify(required)}.`] : []),
    ...(patterns.length > 0 ? [`Keys match ${patterns.join(' or ')}.`] : []),
  ]);
}

function listForm(leading: JsonObject[], rest: JsonObject | undefined): JsonObject {
  if (leading.length === 0) return { type: 'array', items: strictForm(rest ?? { not: {} }) };
  const order = leading.map((schema) => textAt(schema, 'description') ?? kindsOf(schema)).join('; ');
  const items = strictForm({ anyOf: rest ? [...leading, rest] : leading });
  return { type: 'array', description: `Items in this order: ${order}${rest ? '; then any others' : ''}.`, items };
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

function described(form: JsonObject, notes: string[]): JsonObject {
  if (notes.length === 0) return form;
  return { ...form, description: [...notes, textAt(form, 'description')].filter(Boolean).join(' ') };
}
