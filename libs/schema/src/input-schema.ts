import type { Json, Problem } from '#contract';
import { normalise } from './normalise.js';
import { expand } from './shorthand/expand.js';
import { checkUsable, faultsOf } from './validate.js';

/** Checks a schema for input, whose root may be of any type, and gives a function that lists a value's faults. */
export function readInputSchema(schema: unknown, loc: Problem['loc']): (value: Json) => string[] {
  const written = expand(schema, loc);
  const root = normalise(written.schema, written.loc);
  checkUsable(root, written.loc);
  return (value) => faultsOf(value, root);
}
