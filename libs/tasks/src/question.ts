import { clip, isObject, type Json, type TaskSchema } from '#contract';
import type { Field, Frame, QueryGroup, Subject, TaskBrief } from '#judges';
import { readOutputSchema } from '#schema';
import type { Assignment } from './task.js';

// What a task asks, in the terms that research takes.

const TEXT_CHARS = 8_000;
const QUERY_CHARS = 100;
const AS_TOPIC = '(The entity is a topic, so what a passage says of any part of it counts.)';

export function asText(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** The input with all that the spec says of it and of the answer as a whole, and the tasks that it follows. */
export function requestOf({ input, task_spec, earlier }: Assignment): string {
  const [ofInput, ofOutput] = [task_spec?.input_schema, task_spec?.output_schema].map(descriptionOf);
  const asides = [
    ofInput && `The input is: ${ofInput}`,
    ofOutput && `The answer wanted: ${ofOutput}`,
    ...earlier.map(({ input, answer }) => `Before that came "${input}", which was answered "${answer}"`),
  ];
  return [asText(input), ...asides.flatMap((aside) => (aside ? `(${aside})` : []))].join(' ');
}

export function briefOf(assignment: Assignment, shape: Shape | null): TaskBrief {
  return {
    input: assignment.input,
    request: requestOf(assignment),
    earlier: assignment.earlier.map(({ input }) => input),
    fields: shape?.type === 'json' ? fieldsOf(shape) : [],
  };
}

export function subjectOf({ name, kind, url }: Frame, request: string): Omit<Subject, 'url'> & { url: string | null } {
  const isTopic = kind === null;
  return { name, url, entityType: kind ?? 'topic', isTopic, request: isTopic ? `${request} ${AS_TOPIC}` : request };
}

function descriptionOf(schema: TaskSchema | null | undefined): string {
  if (schema?.type !== 'json') return schema?.type === 'text' ? schema.description : '';
  const root = schema.json_schema;
  // In a shorthand, `description` would be the name of a field.
  return isObject(root) && 'properties' in root && typeof root.description === 'string' ? root.description : '';
}

/** What the answer must look like. */
export type Shape =
  { type: 'json'; schema: Json; drafted: boolean } | { type: 'text'; name: string; description: string };

export function textShape({ task_spec }: Assignment, { asks }: Frame): Shape {
  return { type: 'text', name: asks || 'answer', description: descriptionOf(task_spec?.output_schema) };
}

export function fieldsOf(shape: Shape): Field[] {
  if (shape.type === 'json') return readOutputSchema(shape.schema, []).map((field) => ({ kind: 'value', ...field }));
  const description = shape.description || 'A complete answer to the request, in prose.';
  return [{ kind: 'value', name: shape.name, description, schema: { type: 'string', maxLength: TEXT_CHARS } }];
}

/** A field's name finds its passages and its follow-up searches. Text has no such name, so the queries serve. */
export function planOf(shape: Shape, { name, queries }: Frame): QueryGroup[] {
  if (shape.type === 'json') return [];
  const wordings = queries.map((query) => query.replace(name, '').trim()).filter(Boolean);
  // A follow-up searches for the first wording, and the best query is the likeliest to have been tried already.
  const inTurn = [...wordings.toReversed(), clip(shape.description, QUERY_CHARS)];
  return [{ condition: shape.name, queries: inTurn, required: false }];
}
