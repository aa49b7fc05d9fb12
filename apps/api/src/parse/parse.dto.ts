import { IsObject } from 'class-validator';
import { type Json, type JsonObject, LIMITS } from '#contract';
import { type ParseInput, SUGGESTIONS } from '#extraction';
import { Field, FreeObject, OneOf, Text } from '../validation/fields.js';

const STRING = { type: 'string' };
const OBJECT = { type: 'object', additionalProperties: true };

export class ParseDto implements ParseInput {
  @Field(
    {
      description: 'Text, an http(s) URL, a data URI, or a JSON object or array.',
      example: 'Invoice: A-17\nCustomer: Acme\nTotal: 1,200',
    },
    { oneOf: [STRING, OBJECT, { type: 'array', items: {} }] },
  )
  content!: ParseInput['content'];

  @Field(
    {
      optional: true,
      description: 'Names, as a list or separated by commas, or an object of names and type hints.',
      example: { customer: 'string', total: 'number' },
    },
    { oneOf: [STRING, { type: 'array', items: STRING }, OBJECT] },
  )
  keys?: Json;

  @FreeObject({ optional: true, description: 'A JSON Schema whose root is an object.' })
  schema?: JsonObject;

  @Field(
    { optional: true, description: 'An object of the shape wanted.' },
    OBJECT,
    IsObject({ message: 'must be an object; wrap a list, as in {"items": [...]}' }),
  )
  example?: JsonObject;

  @Text(LIMITS.parsePromptChars, { optional: true, description: "The content's wording, with {{variables}}." })
  template?: string;

  @OneOf(SUGGESTIONS, { optional: true, description: 'Gives a value for that parameter instead of parsing.' })
  suggest?: ParseInput['suggest'];

  @Text(LIMITS.parsePromptChars, { optional: true, description: 'What to extract and how. Goes with any mode.' })
  prompt?: string;
}
