import { SCHEMA_TARGETS, type SchemaTarget } from '#schema';
import { Field, OneOf } from '../validation/fields.js';

export class SchemaCheckDto {
  @Field(
    {
      description: 'A JSON Schema, a list of keys, a map of names to types or an example object.',
      example: { type: 'object', properties: { staff: { type: 'integer', minimum: 1 } } },
    },
    { oneOf: [{ type: 'object', additionalProperties: true }, { type: 'array', items: {} }, { type: 'string' }] },
  )
  schema!: unknown;

  @OneOf(SCHEMA_TARGETS, { optional: true, description: 'Whose rules to apply. Default: muster.' })
  target?: SchemaTarget;
}
