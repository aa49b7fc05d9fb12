import type { Json, Problem } from '#contract';
import { normalise } from './normalise.js';
import { expand } from './shorthand/expand.js';
import { checkUsable, faultsOf } from './validate.js';

/** Parts of the schema times parts of the value: in a wide union, every one may be tried against every other. */
const MAX_WORK = 1_000_000;

/** Checks a schema for input, whose root may be of any type, and gives a function that lists a value's faults. */
export function readInputSchema(schema: unknown, loc: Problem['loc']): (value: Json) => string[] {
  const written = expand(schema, loc);
  const root = normalise(written.schema, written.loc);
  checkUsable(root, written.loc);
  const maxParts = Math.floor(MAX_WORK / partsOf(root));
  return (value) =>
    partsOf(value) > maxParts
      ? [`the value has more than ${maxParts} parts, too many to check against a schema this large`]
      : faultsOf(value, root);
}

function partsOf(value: Json): number {
  if (typeof value !== 'object' || value === null) return 1;
  const children: Json[] = Object.values(value);
  return children.reduce<number>((sum, child) => sum + partsOf(child), 1);
}
