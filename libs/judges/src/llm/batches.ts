import { toStrict } from '#schema';
import type { Field } from '../judge.js';
import { answerTokensFor } from './answer.prompt.js';

/** What one call may ask for. Many servers stop at 4,096 output tokens, and OpenAI at 1,000 enum values a schema. */
const MOST = { tokens: 3_500, chars: 12_000, entries: 900 };

type Load = typeof MOST;

const MEASURES = Object.keys(MOST) as (keyof Load)[];

/** The fields, in order, in groups that one call can answer. A field that is too large by itself goes alone. */
export function batchesOf(fields: Field[]): Field[][] {
  const batches: { fields: Field[]; load: Load }[] = [];
  for (const field of fields) {
    const load = loadOf(field);
    const last = batches.at(-1);
    if (last && MEASURES.every((measure) => last.load[measure] + load[measure] <= MOST[measure])) {
      last.fields.push(field);
      for (const measure of MEASURES) last.load[measure] += load[measure];
    } else {
      batches.push({ fields: [field], load });
    }
  }
  return batches.map((batch) => batch.fields);
}

function loadOf(field: Field): Load {
  // Conditions are few, and stay together so that one that fails spares the follow-ups of the others.
  if (field.kind === 'condition') return { tokens: 0, chars: 0, entries: 0 };
  const shape = JSON.stringify(toStrict(field.schema));
  return {
    tokens: answerTokensFor(field),
    chars: field.name.length + field.description.length + shape.length,
    // Counting commas never counts too few enum values or properties.
    entries: shape.split(',').length,
  };
}
