import type { Type } from '@nestjs/common';
import { getMetadataStorage, validateSync } from 'class-validator';
import { clip, InvalidInputError, isObject, type Problem } from '#contract';
import { NESTED } from './fields.js';

const MAX_PROBLEMS = 20;

const ignored = new WeakMap<object, string[]>();
const nulled = new WeakMap<object, string[]>();

/**
 * Checks plain data against a DTO and returns its known fields, with null read as absent. This stands in for Nest's
 * ValidationPipe, whose class-transformer rebuilds free-form objects and trips over a user's key named `constructor`.
 */
export function validateInput<Dto extends object>(
  type: Type<Dto>,
  plain: Record<string, unknown>,
  place: 'body' | 'query',
): Dto {
  const problems: Problem[] = [];
  const input = read(type, plain, [place], problems);
  if (problems.length > 0) throw new InvalidInputError(problems.slice(0, MAX_PROBLEMS));
  ignored.set(input, unknownIn(type, plain));
  nulled.set(
    input,
    [...fieldsOf(type).keys()].filter((field) => plain[field] === null),
  );
  return input as Dto;
}

/** A validated input with its nulls put back, for a request in which null means "remove this". */
export function withNulls<Dto extends object>(input: Dto): { [Field in keyof Dto]: Dto[Field] | null } {
  return { ...Object.fromEntries((nulled.get(input) ?? []).map((field) => [field, null])), ...input };
}

/** The paths of the fields that were sent with a validated input and that its DTO does not have. */
export function ignoredFields(input: object): string[] {
  return (ignored.get(input) ?? []).slice(0, MAX_PROBLEMS).map((field) => clip(field, 100));
}

/** For a request in which a misspelt field would leave a limit unset. */
export function refuseIgnored<Dto extends object>(input: Dto): Dto {
  const [field] = ignoredFields(input);
  if (field !== undefined) throw InvalidInputError.at(['body', field], 'is not a field of this request');
  return input;
}

/** Lists are not entered, since their items are often another reply's, posted back with all their fields. */
function unknownIn(type: Type<object>, plain: Record<string, unknown>): string[] {
  return Object.entries(plain).flatMap(([field, value]) => {
    if (!fieldsOf(type).has(field)) return value === null ? [] : field;
    const nested = fieldsOf(type).get(field);
    return nested && isObject(value) ? unknownIn(nested, value).map((path) => `${field}.${path}`) : [];
  });
}

function read(type: Type<object>, plain: unknown, loc: Problem['loc'], problems: Problem[]): object {
  if (problems.length >= MAX_PROBLEMS) return {};
  if (!isObject(plain)) {
    problems.push({ loc, msg: 'must be an object', type: 'value_error' });
    return {};
  }
  const given = Object.fromEntries(
    [...fieldsOf(type).keys()].flatMap((field) => ((plain[field] ?? null) === null ? [] : [[field, plain[field]]])),
  );
  const errors = validateSync(Object.assign(new type(), given), { stopAtFirstError: true });
  for (const { property, value, constraints = {} } of errors) {
    problems.push({
      loc: [...loc, property],
      msg: Object.values(constraints).join(', '),
      type: value === undefined ? 'missing' : 'value_error',
    });
  }

  // A list is entered only once its length has passed, so an oversized one is refused at once.
  for (const [field, value] of Object.entries(given)) {
    const nested = fieldsOf(type).get(field);
    if (!nested || errors.some(({ property }) => property === field)) continue;
    given[field] = Array.isArray(value)
      ? value.map((item, index) => read(nested, item, [...loc, field, index], problems))
      : read(nested, value, [...loc, field], problems);
  }
  return given;
}

type Fields = Map<string, Type<object> | undefined>;

const known = new Map<Type, Fields>();

/** A DTO's fields, each with the DTO that it holds, if any. */
function fieldsOf(type: Type): Fields {
  let fields = known.get(type);
  if (!fields) {
    const rules = getMetadataStorage().getTargetValidationMetadatas(type, '', true, false);
    known.set(type, (fields = new Map(rules.map(({ propertyName }) => [propertyName, undefined]))));
    for (const { name, propertyName, constraints } of rules)
      if (name === NESTED) fields.set(propertyName, constraints[0] as Type<object>);
  }
  return fields;
}
