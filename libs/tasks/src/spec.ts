import {
  InvalidInputError,
  isObject,
  type Json,
  LIMITS,
  type Problem,
  type TaskSchema,
  type TaskSpec,
  type Warning,
} from '#contract';
import { parseStorable, readInputSchema, readOutputSchema, schemaWarnings } from '#schema';
import type { TaskRequest } from './request.js';

const LOC = ['body', 'task_spec'];
const MAX_FAULTS = 10;
const TYPES: unknown[] = ['text', 'json', 'auto'];

/** Checks the spec, and the input against it. Throws `InvalidInputError`. */
export function readSpec({ task_spec, input }: TaskRequest): { spec: TaskSpec | null; warnings: Warning[] } {
  if (!task_spec) return { spec: null, warnings: [] };
  const { output_schema = { type: 'auto' }, input_schema } = task_spec;
  const spec = {
    output_schema: readSchema(output_schema, [...LOC, 'output_schema']),
    input_schema: input_schema === undefined ? null : readSchema(input_schema, [...LOC, 'input_schema']),
  };
  if (spec.input_schema) checkInput(input, spec.input_schema);
  if (spec.output_schema.type !== 'json') return { spec, warnings: [] };

  const { json_schema } = spec.output_schema;
  readOutputSchema(json_schema, [...LOC, 'output_schema', 'json_schema']);
  const warnings = schemaWarnings(json_schema).map(({ pointer, message }) => ({
    type: 'spec_validation_warning',
    message: `output_schema${pointer && ` at ${pointer}`}: ${message}`,
  }));
  return { spec, warnings };
}

function readSchema(given: Json, loc: Problem['loc']): TaskSchema {
  const schema = typeof given === 'string' ? { type: 'text', description: given } : given;
  if (isUnwrapped(schema)) return { type: 'json', json_schema: schema };
  if (!isObject(schema)) throw InvalidInputError.at(loc, 'must be a description or an object');
  const { json_schema = null, description = null } = schema;
  const type = schema.type ?? (json_schema !== null ? 'json' : description === null ? 'auto' : 'text');
  if (type === 'auto') return { type };
  if (type === 'json' && json_schema !== null) return { type, json_schema };
  if (type !== 'text') {
    const forms = '{"type": "json", "json_schema": ...}, {"type": "text", "description": ...} or {"type": "auto"}';
    throw InvalidInputError.at(loc, `must be a description, ${forms}`);
  }
  if (description === null) return { type, description: '' };
  if (typeof description === 'string' && description.length <= LIMITS.schemaChars) return { type, description };
  throw InvalidInputError.at([...loc, 'description'], `must be a string of at most ${LIMITS.schemaChars} characters`);
}

/** A JSON Schema or a shorthand that was pasted without `{"type": "json", "json_schema": ...}` around it. */
function isUnwrapped(schema: Json): boolean {
  if (!isObject(schema)) return Array.isArray(schema);
  if ('json_schema' in schema) return false;
  if ('properties' in schema) return true;
  return !TYPES.includes(schema.type) && Object.keys(schema).some((key) => key !== 'type' && key !== 'description');
}

function checkInput(input: TaskRequest['input'], schema: TaskSchema): void {
  const loc = [...LOC, 'input_schema'];
  if (schema.type === 'auto') throw InvalidInputError.at(loc, 'cannot be auto; describe the input, or leave this out');
  if (schema.type === 'text') return;
  const faultsOf = readInputSchema(schema.json_schema, [...loc, 'json_schema']);
  const faults = faultsOf(input);
  // Clients that can only send text write an object as JSON.
  if (faults.length === 0 || (typeof input === 'string' && faultsOf(parseStorable(input) ?? input).length === 0))
    return;
  throw InvalidInputError.at(['body', 'input'], `does not fit input_schema: ${faults.slice(0, MAX_FAULTS).join('; ')}`);
}
