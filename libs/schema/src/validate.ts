import type { ErrorObject, ValidateFunction } from 'ajv/dist/2020.js';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { clip, InvalidInputError, type Json, type JsonObject, messageOf, type Problem } from '#contract';
import { addFormats, createAjv } from './ajv.js';
import { compilePattern, type Pattern } from './pattern.js';

const MAX_VALIDATORS = 500;
const MAX_FAULTS = 10;
/** Characters matched times the size of the pattern, over one whole value. Linear time alone can still be minutes. */
const MAX_PATTERN_WORK = 20_000_000;

/** In order of last use. */
const validators = new Map<string, ValidateFunction>();

let patternWork = 0;

const linearRegExp = Object.assign((source: string) => metered(compilePattern(source)), { code: 'compilePattern' });

/** What is wrong with a value, in words that a person or a model can act on. Empty when it is valid. */
export function faultsOf(value: Json, schema: JsonObject): string[] {
  const validate = validatorOf(schema);
  patternWork = 0;
  try {
    if (validate(value)) return [];
  } catch (error) {
    // The stock expressions for formats overflow the stack on megabytes of text.
    if (error instanceof RangeError) return ['the value is too long to check against its patterns and formats'];
    throw error;
  }
  const errors = validate.errors ?? [];
  // A nullable value that is wrong also fails to be null and to match any branch, which tells nobody anything.
  const telling = errors.filter(({ keyword, params }) => keyword !== 'anyOf' && params.type !== 'null');
  const faults = new Set<string>();
  for (const error of telling.length > 0 ? telling : errors) {
    if (faults.add(describe(error)).size === MAX_FAULTS) break;
  }
  return [...faults];
}

export function checkUsable(schema: JsonObject, loc: Problem['loc']): void {
  try {
    validatorOf(schema);
  } catch (error) {
    throw InvalidInputError.at(loc, `cannot be used as a schema (${messageOf(error)}); simplify it`);
  }
}

function validatorOf(schema: JsonObject): ValidateFunction {
  const key = JSON.stringify(schema);
  const validate = validators.get(key) ?? compile(schema);
  validators.delete(key);
  validators.set(key, validate);
  for (const oldest of validators.keys()) {
    if (validators.size <= MAX_VALIDATORS) break;
    validators.delete(oldest);
  }
  return validate;
}

export function isKnownFormat(format: string): boolean {
  return Object.hasOwn(fullFormats, format);
}

/** A format whose check is so exact that a pattern beside it adds nothing. */
export function isCheckedFormat(format: Json | undefined): boolean {
  const names: Json[] = ['date', 'time', 'date-time', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uri', 'uuid'];
  return format !== undefined && names.includes(format);
}

function compile(schema: JsonObject): ValidateFunction {
  // An Ajv instance keeps all it ever compiled, even after removeSchema, so each validator has its own.
  const ajv = createAjv({
    allErrors: true,
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    code: { regExp: linearRegExp, optimize: false },
  });
  addFormats(ajv);
  // The stock expression for this format backtracks badly.
  ajv.addFormat('url', (text) => /^(https?|ftp):\/\//i.test(text) && URL.canParse(text));
  // The stock keyword compares every pair of items.
  ajv.removeKeyword('uniqueItems').addKeyword({
    keyword: 'uniqueItems',
    type: 'array',
    errors: false,
    error: { message: 'must not have duplicate items' },
    validate: (wanted: boolean, items: Json[]) => !wanted || new Set(items.map(canonical)).size === items.length,
  });
  return ajv.compile(schema);
}

function metered(pattern: Pattern): Pattern {
  const test = (text: string) => {
    patternWork += pattern.size * text.length;
    if (patternWork > MAX_PATTERN_WORK) throw new RangeError('Too much matching');
    return pattern.test(text);
  };
  return { ...pattern, test };
}

function canonical(value: Json): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${canonical(item)}`);
  return `{${members.sort().join()}}`;
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const detail: unknown = params.allowedValues ?? params.allowedValue ?? params.additionalProperty;
  const fault = `${instancePath || 'the value'} ${message ?? 'is invalid'}`;
  return clip(detail === undefined ? fault : `${fault}: ${JSON.stringify(detail)}`, 300);
}
