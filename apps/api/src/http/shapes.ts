import type { ApiResponseSchemaHost } from '@nestjs/swagger';

// The words in which replies are described to OpenAPI.

export type Schema = ApiResponseSchemaHost['schema'];

export const string: Schema = { type: 'string' };
export const integer: Schema = { type: 'integer' };
export const boolean: Schema = { type: 'boolean' };
export const time: Schema = { type: 'string', format: 'date-time' };
export const freeObject: Schema = { type: 'object', additionalProperties: true };
export const oneOf = (values: readonly string[]): Schema => ({ type: 'string', enum: [...values] });
export const list = (items: Schema): Schema => ({ type: 'array', items });
export const orNull = (schema: Schema): Schema => ({
  ...schema,
  nullable: true,
  ...(schema.enum && { enum: [...(schema.enum as string[]), null] }),
});
export const object = (required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});
export const page = (name: string, item: Schema) => object({ [name]: list(item), next_cursor: orNull(string) });
