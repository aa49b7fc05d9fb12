import { listAt, schemasAt } from '../keywords.js';
import { expand } from '../shorthand/expand.js';
import { findingAt, type SchemaFinding } from './finding.js';

/** What is doubtful in a schema that Muster accepts. */
export function schemaWarnings(input: unknown): SchemaFinding[] {
  const { schema } = expand(input, []);
  const optional = schemasAt(schema, 'properties').filter(([name]) => !listAt(schema, 'required').includes(name));
  return [
    ...(optional.length > 0 ? [findingAt(['required'], 'leaves out some properties; list them all')] : []),
    ...(schema.additionalProperties === false
      ? []
      : [findingAt(['additionalProperties'], 'is not false; set it to false')]),
  ];
}
