import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';

const ajv = addFormats(new Ajv({ allowUnionTypes: true, allErrors: true }));
const closedSchemas = new WeakMap<object, object>();

/** How a reply departs from its schema in the OpenAPI document. A field that the document leaves out is a fault too. */
export function departures(schema: object, reply: unknown): string[] {
  const strict = closedSchemas.get(schema) ?? closed(schema);
  closedSchemas.set(schema, strict);
  if (ajv.validate(strict, reply)) return [];
  return ajv.errors!.map(({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`);
}

function closed(schema: object): object {
  return JSON.parse(JSON.stringify(schema), (_key, node) =>
    node?.type === 'object' && node.properties ? { additionalProperties: false, ...node } : node,
  );
}
