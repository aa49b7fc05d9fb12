import { type ArgumentMetadata, Injectable, type PipeTransform, type Type } from '@nestjs/common';
import { checkStorable, parseJsonBody } from './json-body.js';
import { validateInput } from './validate-input.js';

/** Turns raw bodies and query strings into DTOs. It runs after the key check, so strangers get nothing parsed. */
@Injectable()
export class InputPipe implements PipeTransform {
  transform(value: unknown, { type, metatype }: ArgumentMetadata): unknown {
    // A parameter whose type is not a DTO, such as an uploaded file, is passed on as it came.
    if (!metatype || metatype === Object || metatype === String) return value;
    const dto = metatype as Type<object>;
    if (type === 'body') return validateInput(dto, parseJsonBody(value as Uint8Array | undefined), 'body');
    return type === 'query' ? validateInput(dto, readQuery(dto, value as Record<string, unknown>), 'query') : value;
  }
}

function readQuery(dto: Type<object>, query: Record<string, unknown>): Record<string, unknown> {
  checkStorable(query, ['query']);
  const isNumber = (field: string) => Reflect.getMetadata('design:type', dto.prototype as object, field) === Number;
  return Object.fromEntries(
    Object.entries(query)
      // Parallel's TypeScript SDK writes a null parameter as an empty one.
      .filter(([, text]) => text !== '')
      .map(([field, text]) => [field, isNumber(field) ? Number(text) : text]),
  );
}
