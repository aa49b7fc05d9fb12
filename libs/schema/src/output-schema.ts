import { InvalidInputError, type JsonObject, LIMITS, type Problem } from '#contract';
import { branchesOf, namedIn, textAt } from './keywords.js';
import { normalise } from './normalise.js';
import { isUnion } from './shape.js';
import { expand } from './shorthand/expand.js';
import { checkUsable } from './validate.js';

export const WRAP_IT = 'wrap it, as in {"type": "object", "properties": {"result": ...}}';

export interface SchemaField {
  name: string;
  /** The field's description, else its title, else empty. */
  description: string;
  /** Complete in itself: it refers to nothing else. */
  schema: JsonObject;
}

/** The top-level properties of a schema or shorthand, in the user's order. Throws `InvalidInputError`, with the fix. */
export function readOutputSchema(input: unknown, inputLoc: Problem['loc']): SchemaField[] {
  const { schema, loc } = expand(input, inputLoc);
  const root = normalise(schema, loc);
  checkRoot(root, loc);

  const properties = [...namedIn(root)];
  const at = [...loc, 'properties'];
  if (properties.length === 0) {
    throw InvalidInputError.at(at, 'must name at least one field, such as {"ceo": {"type": "string"}}');
  }
  if (properties.length > LIMITS.enrichmentFields) {
    throw InvalidInputError.at(at, `has more than ${LIMITS.enrichmentFields} fields; split the schema`);
  }
  return properties.map(([name, field]) => readField(name, field, [...at, name]));
}

function checkRoot(root: JsonObject, loc: Problem['loc']): void {
  if (![root.type ?? 'object'].flat().includes('object')) {
    throw InvalidInputError.at([...loc, 'type'], `must be "object" at the root; ${WRAP_IT}`);
  }
  const union = 'anyOf' in root ? 'anyOf' : 'oneOf';
  if (isUnion(root)) throw InvalidInputError.at([...loc, union], `cannot be used at the root; ${WRAP_IT}`);
}

function readField(name: string, schema: JsonObject, loc: Problem['loc']): SchemaField {
  if (name.trim() === '') throw InvalidInputError.at(loc, 'has a blank name; give the field one');
  checkUsable(schema, loc);
  const description = [schema, ...branchesOf(schema)].map((part) => textAt(part, 'description')).find(Boolean);
  return { name, description: description ?? textAt(schema, 'title') ?? '', schema };
}
