import { isObject, type Json, type JsonObject, type TaskOutput, type TaskSchema } from '#contract';
import type { Field, Finding } from '#research';
import { readOutputSchema } from '#schema';
import type { Assignment } from './task.js';

// What a task asks, as the fields that research answers, and its findings as the task's output.

const TEXT_CHARS = 8_000;

export function asText(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** The input with all that the spec says of it, and of the answer as a whole. */
export function requestOf({ input, task_spec, earlier }: Assignment): string {
  const [ofInput, ofOutput] = [task_spec?.input_schema, task_spec?.output_schema].map(descriptionOf);
  return [asText(input), ofInput && `(The input: ${ofInput})`, ofOutput, earlier].filter(Boolean).join(' ');
}

function descriptionOf(schema: TaskSchema | null | undefined): string {
  const described = schema?.type === 'json' ? schema.json_schema : schema;
  return isObject(described) && 'description' in described && typeof described.description === 'string'
    ? described.description
    : '';
}

/** What the answer must look like: a schema, or else text. */
export type Shape = { schema: Json; drafted: boolean } | { asks: string };

export function fieldsOf(shape: Shape): Field[] {
  if ('schema' in shape) return readOutputSchema(shape.schema, []).map((field) => ({ kind: 'value', ...field }));
  return [
    { kind: 'value', name: 'answer', description: shape.asks, schema: { type: 'string', maxLength: TEXT_CHARS } },
  ];
}

export function outputOf(shape: Shape, findings: Finding[], calls: TaskOutput['mcp_tool_calls']): TaskOutput {
  const basis = findings.map(({ field, reasoning, confidence, citations }) => ({
    field: 'schema' in shape ? field : 'output',
    reasoning,
    confidence,
    citations,
  }));
  if ('schema' in shape) {
    const content = Object.fromEntries(findings.map(({ field, value }) => [field, value]));
    const output_schema = shape.drafted ? (shape.schema as JsonObject) : null;
    return { type: 'json', content, basis, output_schema, mcp_tool_calls: calls };
  }
  // Text cannot be null, and a sentence in its place could be taken for an answer.
  return { type: 'text', content: asText(findings[0]?.value ?? ''), basis, mcp_tool_calls: calls };
}
