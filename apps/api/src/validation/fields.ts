import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ArrayMaxSize,
  ArrayMinSize,
  IsArray,
  IsBoolean,
  IsDefined,
  IsIn,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  Matches,
  Max,
  MaxLength,
  Min,
  ValidateBy,
} from 'class-validator';

// Each decorator states a field once, for class-validator and for the OpenAPI document. Rules are tried in order.

export const NESTED = 'nested';

/** A rule that only carries the type, since rules are all that PickType and its kin copy. */
function Holds(type: Type): PropertyDecorator {
  return ValidateBy({ name: NESTED, constraints: [type], validator: { validate: () => true } });
}

interface FieldOptions {
  description?: string;
  example?: unknown;
  optional?: boolean;
}

export function Field(
  { optional = false, ...docs }: FieldOptions,
  schema: object,
  ...rules: PropertyDecorator[]
): PropertyDecorator {
  return applyDecorators(
    ApiProperty({ ...docs, ...schema, required: !optional }),
    optional ? IsOptional() : IsDefined({ message: 'is required' }),
    ...rules,
  );
}

export function Text(
  maxLength: number,
  { blank = false, ...options }: FieldOptions & { blank?: boolean } = {},
): PropertyDecorator {
  return Field(
    options,
    { type: String, maxLength },
    IsString({ message: 'must be a string' }),
    MaxLength(maxLength, { message: `must be at most ${maxLength} characters` }),
    ...(blank ? [] : [Matches(/\S/, { message: 'must not be blank' })]),
  );
}

export function Integer(minimum: number, maximum: number, options: FieldOptions = {}): PropertyDecorator {
  const message = `must be a whole number from ${minimum} to ${maximum}`;
  return Field(
    options,
    { type: 'integer', minimum, maximum },
    IsInt({ message }),
    Min(minimum, { message }),
    Max(maximum, { message }),
  );
}

export function Amount(minimum: number, maximum: number, unit: string, options: FieldOptions = {}): PropertyDecorator {
  const message = `must be a number of ${unit} from ${minimum} to ${maximum}`;
  return Field(options, { type: Number, minimum, maximum }, Min(minimum, { message }), Max(maximum, { message }));
}

export function Flag(options: FieldOptions): PropertyDecorator {
  return Field(options, { type: Boolean }, IsBoolean({ message: 'must be true or false' }));
}

export function OneOf(values: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  return Field(
    options,
    { type: String, enum: values },
    IsIn(values, { message: `must be one of: ${values.join(', ')}` }),
  );
}

export function FreeObject(options: FieldOptions, ...rules: PropertyDecorator[]): PropertyDecorator {
  return Field(
    options,
    { type: Object, additionalProperties: true },
    IsObject({ message: 'must be an object' }),
    ...rules,
  );
}

export function Nested(type: Type, options: FieldOptions = {}): PropertyDecorator {
  return Field(options, { type }, Holds(type), IsObject({ message: 'must be an object' }));
}

export function ListOf(
  type: Type,
  [minItems, maxItems]: [number, number],
  options: FieldOptions = {},
  ...rules: PropertyDecorator[]
): PropertyDecorator {
  return Field(
    options,
    { type: [type], minItems, maxItems },
    IsArray({ message: 'must be an array' }),
    ArrayMinSize(minItems, { message: `must have at least ${minItems} item` }),
    ArrayMaxSize(maxItems, { message: `must have at most ${maxItems} items` }),
    type === String ? IsString({ each: true, message: 'must hold only strings' }) : Holds(type),
    ...rules,
  );
}
